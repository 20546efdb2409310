"""Searching gearboxes, beside the exact search of the conveyor's pair."""

from benchmarks.measure import Findings, example, in_turns, peak_memory

# Power, speed, ratio, stages, layout, and the most times the pair search that it may take.
BOXES = [
    (22, 1470, 14, 2, "inline", 15),
    (11, 1460, 12.5, 2, "coaxial", 15),
    (15, 1460, 63, 3, "inline", 50),
]


def searches() -> Findings:
    """Each search runs in a new process, and is timed by its own account."""

    def pair_seconds() -> float:
        return peak_memory(example("conveyor", search={"engine": "exact"}))[1]["search"]["seconds"]

    (pair,) = in_turns(pair_seconds, rounds=3)
    for power, speed, ratio, stages, layout, most in BOXES:
        study = example("gearbox", gearbox={"stages": stages, "layout": layout})
        study["duty"] |= {"power_kw": power, "speed_rpm": speed, "ratio": ratio}
        peak, result = peak_memory(study)
        took, best = result["search"]["seconds"], result["designs"][0]
        gains = ", ".join(f"{rule['name']} {rule['gain_pct']:.1f} %" for rule in result["rules"])
        text = (
            f"{stages} stages, {layout}: {took:.0f} s, {took / pair:.1f} times the pair's "
            f"{pair:.1f} s (target: {most}), {peak:.0f} MB (target: 2 GB); split "
            f"{[round(u, 2) for u in best['split']]}, {best['gear_mass']:.2f} kg; gains: {gains}"
        )
        yield text, took <= most * pair and peak < 2000
