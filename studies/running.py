"""Runs a study of any kind."""

from joblib import cpu_count

from explorer.exact import Progress
from studies import pair, rate, reading
from studies.errors import StudyError, shown
from studies.outcome import Outcome


def run(
    source: reading.Source, jobs: int | None = None, progress: Progress | None = None
) -> Outcome:
    if jobs is not None and (type(jobs) is not int or not 1 <= jobs <= 1024):
        raise StudyError(f"jobs = {shown(jobs)} must be a whole number from 1 to 1024.")
    study = reading.check(reading.read(source))
    if study.kind == "rate":
        return rate.run(study)
    # Threads share the interpreter, which leaves little to gain past a few.
    return pair.run(study, jobs or min(cpu_count(), 4), progress or (lambda task, share: None))
