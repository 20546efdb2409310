"""`kind = "pair"`: the best gear pairs for a duty."""

import time
from dataclasses import replace

from calc.limits import Limit
from explorer import engines
from explorer.exact import Progress, sweep
from explorer.misses import nearest_misses
from studies import advice, criteria, settings
from studies.errors import StudyError
from studies.outcome import Outcome
from studies.pair_setup import Setup, set_up
from studies.rate import rate_baseline
from studies.rated import Rated
from studies.schema import Study


def _diagnose(study: Study, setup: Setup, progress: Progress) -> Rated:
    # A common factor cannot give way a little, so it is no proportion here.
    gradual = criteria.PROPORTIONS.keys() - study.limits.keys() - {"common_factor"}
    proportions = [limit for limit in setup.stated if limit.name in gradual]
    needs = [limit for limit in setup.stated if limit not in proportions]
    return setup.rated(nearest_misses(setup.problem, needs, proportions, setup.rules, progress))


def _with_room(study: Study, stated: list[Limit], jobs: int, progress: Progress) -> list[str]:
    """What the sizes that the study holds would have to be, if other sizes do give a design."""
    sizes = ("aw", "mn", "z1", "b")
    freed = [name for name in sizes if getattr(study.space, name) not in (None, "free")]
    if not freed:
        return []
    space = study.space.model_copy(update=dict.fromkeys([*sizes, "x_sum"]))
    setup = set_up(study.model_copy(update={"space": space}), stated)
    problem = replace(setup.problem, objectives=["aw"])
    if not engines.sweepable(problem):
        return []
    front = sweep(problem, jobs, lambda task, share: progress("Trying other sizes", share))
    found = setup.rated(front.rows())
    return [advice.roomier(freed, found.frame().iloc[0].to_dict())] if len(found) else []


def run(study: Study, jobs: int, progress: Progress) -> Outcome[Rated]:
    if study.design is not None:
        raise StudyError(
            '[design] is for kind = "rate". To compare a search with a design, name it [baseline].'
        )
    baseline, stated, warnings = rate_baseline(study)
    setup = set_up(study, stated)
    problem, asked = setup.problem, study.search
    started = time.perf_counter()
    trials = None if asked.trials is None else int(asked.trials)
    found = engines.search(problem, asked.engine, trials, int(asked.seed), jobs, progress)
    tally = found.front.tally
    search = {
        "engine": found.engine,
        "candidates": problem.space.size,
        "rated": tally.rated,
        "rejected": dict(tally.rejected.most_common()),
        "skipped": tally.skipped,
        "feasible": tally.feasible,
        "proven_on_grid": found.engine != "optuna",
        "trials": found.trials,
        "seconds": round(time.perf_counter() - started, 3),
    }

    designs = setup.rated(found.front.rows())
    misses, ways_out = None, []
    if len(designs):
        best = [f"Best design: {text}" for text in designs.warnings()[0]]
        warnings = advice.edges(problem.space, designs.sheet) + best + warnings
    else:
        misses = _diagnose(study, setup, progress)
        ways_out = advice.ways_out(problem.space, search, misses, setup.stated)
        if len(misses):
            warnings = advice.edges(problem.space, misses.sheet, "nearest miss") + warnings
        ways_out[1:1] = _with_room(study, stated, jobs, progress)
    if found.engine != asked.engine:
        warnings.insert(0, advice.fell_back(problem.space))
    duty_sheet = problem.grid_sheet({"alpha_n": problem.space.axes["alpha_n"]})
    named = [*setup.pairs, *(baseline.materials if baseline else [])]
    warnings += settings.study_warnings(study, named) + settings.unused_build(study, duty_sheet)

    filled = settings.filled_in(study, duty_sheet)
    filled["space"] |= setup.axes | {"materials": setup.pairs}
    filled["search"]["objectives"] = list(problem.objectives)
    filled["search"]["trials"] = trials or engines.DEFAULT_TRIALS.get(found.engine)
    return Outcome(
        study, filled, designs, bool(len(designs)), ways_out + warnings, baseline, search,
        problem.objectives, setup.rated(found.front.dominated_rows()), misses, ways_out[1:],
    )  # fmt: skip
