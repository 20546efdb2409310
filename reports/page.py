"""The report: one HTML file that needs nothing else."""

import json
from dataclasses import asdict
from importlib.metadata import version
from importlib.resources import files
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from reports import assumptions, extras, figures
from reports.box_view import split_text
from reports.section import cell
from reports.split_figures import split_figures
from reports.view import View
from reports.views import view_of
from studies.outcome import Outcome

STANDARD_NAMES = {
    "iso6336:2019": "ISO 6336:2019",
    "iso6336:2006": "ISO 6336:2006",
    "din3990": "DIN 3990-11",
    "simplified": "the simplified textbook method",
    "bevel": "the textbook's method for bevel gears (not ISO 10300)",
    "worm": "the textbook's method for worms (not ISO/TS 14521)",
}


def _part(name: str) -> str:
    return (files("reports") / "page_parts" / name).read_text(encoding="utf-8")


def design_figures(view: View[Any]) -> dict[str, Any]:
    outcome, drawn = view.outcome, {}
    if (
        view.searched
        and outcome.search
        and (outcome.search["rejected"] or outcome.search["feasible"])
    ):
        drawn["removed"] = figures.removed_figure(outcome.search)
    if view.searched and outcome.designs:
        drawn["pareto"] = figures.pareto_figure(view)
        if outcome.rules is None:
            drawn["parallel"] = figures.parallel_figure(view)
        else:
            drawn |= split_figures(view)
    return drawn


def page(outcome: Outcome[Any]) -> str:
    view = view_of(outcome)
    front, sections = view.role("design"), extras.sections(outcome)
    named = design_figures(view) | {n: f for s in sections for n, f in s.figures.items()}
    drawn = {name: json.loads(figure.to_json()) for name, figure in named.items()}
    data = {
        "columns": list(map(asdict, view.columns.values())),
        "pairColumns": list(map(asdict, view.pair_columns.values())),
        "designs": view.entries(),
        "searched": view.searched,
        "axes": figures.default_axes(view),
        "figures": drawn,
    }
    listed = view.shown[view.shown["role"].isin(["design", "baseline", "miss"])]
    templates = Environment(
        loader=FunctionLoader(_part), autoescape=True, undefined=StrictUndefined
    )
    return templates.get_template(view.TEMPLATE).render(
        outcome=outcome,
        view=view,
        standard=" and ".join(STANDARD_NAMES[method] for method in view.methods),
        version=version("gearwright"),
        cards=[(mark, place, front.loc[place]) for mark, place in view.marks(front).items()],
        listed=listed.to_dict("index") if view.searched or outcome.baseline else {},
        left_out=len(outcome.designs) - len(front),
        figures=drawn,
        sections=sections,
        cell=cell,
        assumptions=assumptions,
        split_text=split_text,
        # With every < escaped, no text of the user's can end the script element.
        data=json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c"),
        style=_part("page.css"),
        script="\n".join(map(_part, view.SCRIPTS)),
        plotly=get_plotlyjs() if drawn else "",
    )
