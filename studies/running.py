"""Runs a study of any kind."""

from typing import Any

from joblib import cpu_count

from explorer.exact import Progress, silent
from studies import gearbox, pair, rate, reading
from studies.drive import run as drive
from studies.errors import StudyError, shown
from studies.outcome import Outcome
from studies.schema import Study


def _check_tables(study: Study) -> None:
    """Refuse what this kind of study would ignore."""
    kind, given, robust = study.kind, study.model_fields_set, study.search.reliability is not None
    boxed = {"gearbox", "stage"} & given
    for table in boxed if kind not in ("gearbox", "sensitivity", "drive") else ():
        raise StudyError(f'[{table}] is for kind = "gearbox", but kind = "{kind}".')
    designs = [f"stage.{number}.design" for number, own in study.stage.items() if own.design]
    for table in [*sorted({"drive", "shaft"} & given), *designs] if kind != "drive" else ():
        raise StudyError(f'[{table}] is for kind = "drive", but kind = "{kind}".')
    if "face_load" in given and kind != "face-load":
        raise StudyError(f'[face_load] is for kind = "face-load", but kind = "{kind}".')
    if robust and (boxed or study.design or kind in ("rate", "gearbox", "drive")):
        raise StudyError("search.reliability is for the search of a single pair.")
    if robust and not study.sensitivity.inputs:
        raise StudyError("search.reliability needs the distributions of [sensitivity.inputs].")
    unused = study.sensitivity.model_fields_set - ({"inputs", "seed"} if robust else set())
    if unused and kind != "sensitivity":
        raise StudyError(
            f'sensitivity.{min(unused)} is for kind = "sensitivity", but kind = "{kind}". A pair '
            "search takes sensitivity.inputs if it has a search.reliability."
        )


def _run(study: Study, jobs: int, progress: Progress) -> Outcome[Any]:
    if study.kind == "sensitivity":
        from studies.sensitivity import run as sensitivity  # SciPy is slow to import.

        return sensitivity.run(study, lambda base: _run(base, jobs, progress), jobs, progress)
    if study.kind == "face-load":
        from studies.face_load import run as face_load

        return face_load.run(study)
    if study.kind == "drive":
        return drive.run(study, progress)
    if study.kind == "gearbox":
        return gearbox.run(study, progress)
    return rate.run(study) if study.kind == "rate" else pair.run(study, jobs, progress)


def run(
    source: reading.Source, jobs: int | None = None, progress: Progress | None = None
) -> Outcome[Any]:
    if jobs is not None and (type(jobs) is not int or not 1 <= jobs <= 1024):
        raise StudyError(f"jobs = {shown(jobs)} must be a whole number from 1 to 1024.")
    study = reading.check(reading.read(source))
    _check_tables(study)
    # Threads share the interpreter, which leaves little to gain past a few.
    return _run(study, jobs or min(cpu_count(), 4), progress or silent)
