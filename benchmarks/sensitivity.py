"""Sensitivity studies."""

import gearwright as gw
from benchmarks.measure import Findings, example, in_turns, peak_memory, seconds
from benchmarks.pairs import MILLION, million_pairs


def sobol() -> Findings:
    """Ten inputs, of which two change the tooth form; the whole of `gw.run` is timed."""
    study = example("overall")
    study["sensitivity"] |= {"analyses": ["sobol"], "samples": MILLION}
    inputs = len(study["sensitivity"]["inputs"])
    peak, result = peak_memory(study)
    drawn = result["sensitivity"]["samples"]["sobol"]["drawn"]
    rate = million_pairs()
    took, rating = in_turns(lambda: seconds(lambda: gw.run(study)), lambda: seconds(rate))
    text = (
        f"{inputs} inputs, {drawn:,} ratings: {took:.1f} s, {took / rating:.1f} times the rating "
        f"of a million pairs (target: 4); {peak:.0f} MB (target: 1 GB)"
    )
    yield text, took <= 4 * rating and peak < 1000


def robust() -> Findings:
    study = example("robust")
    plain = example("conveyor", search={"objectives": study["search"]["objectives"]})
    took, usual = in_turns(
        lambda: seconds(lambda: gw.run(study)), lambda: seconds(lambda: gw.run(plain)), rounds=3
    )
    yield f"robust.toml: {took:.1f} s, {took / usual:.1f} times the same search without it", True
