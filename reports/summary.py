"""A result in words, for the terminal and the page alike."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from calc.glossary import glossary
from studies.outcome import Outcome

Design = Mapping[Any, Any]

# The columns of a short table of designs, with their formats.
TABLE = {
    "z1": "d", "z2": "d", "mn": "g", "beta": "g", "aw": ".6g", "x1": "z.3f", "x2": "z.3f", "b": "g",
    "mass": ".4g", "S_H": ".2f", "S_F": ".2f", "imbalance": ".3f",
}  # fmt: skip
MARKS = {"Lightest": "mass", "Smallest": "aw", "Best balanced": "imbalance"}


def table_columns(outcome: Outcome) -> dict[str, str]:
    return TABLE | {name: ".4g" for name in outcome.objectives if name not in TABLE}


def title(outcome: Outcome) -> str:
    return outcome.study.title or ("Gear pair search" if outcome.search else "Gear pair rating")


def amount(name: str, value: float) -> str:
    figure = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return f"{figure} {glossary()[name].unit}".strip()


def materials(design: Design) -> str:
    pinion, wheel = design["material1"], design["material2"]
    return pinion if pinion == wheel else f"{pinion} on {wheel}"


def describe(design: Design) -> str:
    helix = "double helical" if design["double_helical"] else "helical"
    teeth = f"{design['beta']:g}° {helix}" if design["beta"] else "spur"
    return (
        f"{design['z1']}/{design['z2']} {teeth} pair, module {design['mn']:g}, "
        f"{design['b']:g} mm wide at {design['aw']:.6g} mm centres"
    )


def marks(designs: pd.DataFrame) -> dict[str, int]:
    """The row of the lightest, smallest and best-balanced design; of equals, the lighter."""
    if designs.empty:
        return {}
    return {mark: int(designs.sort_values([name, "mass"]).index[0]) for mark, name in MARKS.items()}


def headline(outcome: Outcome) -> str:
    if not outcome.designs:
        return outcome.warnings[0]
    best = outcome.designs.frame().iloc[0].to_dict()
    figures = f"S_H {best['S_H']:.2f} and S_F {best['S_F']:.2f}"
    if outcome.search:
        grades = "/".join(dict.fromkeys(str(best[f"accuracy_grade{gear}"]) for gear in (1, 2)))
        return (
            f"Build the {describe(best)}, in {materials(best)} at accuracy grade {grades}: "
            f"it weighs {amount('mass', best['mass'])}, with {figures}."
        )
    missed = [check.shortfall() for check in outcome.designs.checks()[0] if not check.met]
    if missed:
        return f"The {describe(best)} misses its limits: {'; '.join(missed)}."
    return f"The {describe(best)} meets its limits, with {figures}."


def other_warnings(outcome: Outcome) -> list[str]:
    """Those that the headline and the advice do not repeat."""
    said = [headline(outcome), *outcome.advice]
    return [text for text in outcome.warnings if not any(text.rstrip(".") in s for s in said)]


def gain(outcome: Outcome) -> str:
    """The first design against the baseline, in mass and in the first objective."""
    if not outcome.baseline or not outcome.designs:
        return ""
    best, base = outcome.designs.frame().iloc[0], outcome.baseline.frame().iloc[0]
    saving = 100 * (1 - best["mass"] / base["mass"])
    size = (
        "as heavy as"
        if abs(saving) < 0.05
        else f"{abs(saving):.1f} % {'lighter' if saving > 0 else 'heavier'} than"
    )
    text = (
        f"It is {size} the baseline, which has {amount('mass', base['mass'])}, "
        f"S_H {base['S_H']:.2f} and S_F {base['S_F']:.2f}."
    )
    for name in (name for name in outcome.objectives[:1] if name != "mass"):
        text += f" Its {name} is {amount(name, best[name])}, against {amount(name, base[name])}."
    missed = [check.name for check in outcome.baseline.checks()[0] if not check.met]
    return text + (
        f" The baseline itself misses the limit on {', '.join(missed)}." if missed else ""
    )


def account(outcome: Outcome) -> str:
    """How far the search went, and what it proves."""
    search = outcome.search
    if not search:
        return ""
    text = (
        f"Of {search['candidates']:,} candidates, {search['rated']:,} were rated in "
        f"{search['seconds']:.1f} s. "
    )
    if not search["proven_on_grid"]:
        return text + f"Optuna ran {search['trials']} trials; a better design may exist."
    text += "The others miss a limit or cannot be on the front"
    if not outcome.designs:
        return text + "."
    text += ", so no design on the grid beats these."
    return text + (
        f" Optuna refined them in {search['trials']} trials." if search["trials"] else ""
    )
