"""The segment model."""

import gearwright as gw
from benchmarks.measure import Findings, example, in_turns, seconds
from benchmarks.reference import pairs_per_second

PAIRS = 10_000


def sweep() -> Findings:
    """The paper's sweep, on slices finer than its 4 mm; the whole of `gw.run` is timed."""
    study = example("face-load")
    points = len(gw.run(study).tables["face_load_sweep"])
    took, speed = in_turns(lambda: seconds(lambda: gw.run(study)), lambda: pairs_per_second(2000))
    text = (
        f"{points} points of b/h and K_Hbeta: {took:.3f} s, the time of {took * speed:,.0f} "
        f"yardstick pairs (target: {PAIRS:,})"
    )
    yield text, took * speed <= PAIRS
