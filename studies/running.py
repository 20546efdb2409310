"""Runs a study of any kind."""

from typing import Any

from joblib import cpu_count

from explorer.exact import Progress, silent
from studies import gearbox, pair, rate, reading
from studies.errors import StudyError, shown
from studies.outcome import Outcome


def run(
    source: reading.Source, jobs: int | None = None, progress: Progress | None = None
) -> Outcome[Any]:
    if jobs is not None and (type(jobs) is not int or not 1 <= jobs <= 1024):
        raise StudyError(f"jobs = {shown(jobs)} must be a whole number from 1 to 1024.")
    study = reading.check(reading.read(source))
    progress = progress or silent
    if study.kind == "gearbox":
        return gearbox.run(study, progress)
    for table in {"gearbox", "stage"} & study.model_fields_set:
        raise StudyError(f'[{table}] is for kind = "gearbox", but kind = "{study.kind}".')
    if study.kind == "rate":
        return rate.run(study)
    # Threads share the interpreter, which leaves little to gain past a few.
    return pair.run(study, jobs or min(cpu_count(), 4), progress)
