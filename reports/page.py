"""The report: one HTML file that needs nothing else."""

import json
from dataclasses import asdict
from importlib.metadata import version
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from plotly.offline import get_plotlyjs

from calc.glossary import columns, glossary
from reports import assumptions, figures, summary
from reports.gallery import gallery, gallery_frame
from studies.inputs import pins
from studies.outcome import Outcome

STANDARD_NAMES = {
    "iso6336:2019": "ISO 6336:2019",
    "iso6336:2006": "ISO 6336:2006",
    "simplified": "the simplified textbook method",
}


def _part(name: str) -> str:
    return (files("reports") / "page_parts" / name).read_text(encoding="utf-8")


def _figures(outcome: Outcome) -> dict[str, Any]:
    drawn = {}
    if outcome.search and (outcome.search["rejected"] or outcome.search["feasible"]):
        drawn["removed"] = figures.removed_figure(outcome.search)
    if outcome.search and outcome.designs:
        drawn["pareto"] = figures.pareto_figure(outcome)
        drawn["parallel"] = figures.parallel_figure(outcome)
    return {name: json.loads(figure.to_json()) for name, figure in drawn.items()}


def page(outcome: Outcome) -> str:
    shown = gallery_frame(outcome)
    front = shown[shown["role"] == "design"]
    marks = summary.marks(front) if outcome.search else {}
    drawn = _figures(outcome)
    data = {
        "columns": [asdict(glossary()[name]) for name in columns(outcome.study.standard)],
        "designs": gallery(outcome),
        "searched": bool(outcome.search),
        "marks": marks,
        "pinned": list(pins(outcome.study)),
        "axes": figures.default_axes(outcome),
        "figures": drawn,
    }
    listed = (
        shown[shown["role"] != "dominated"] if outcome.search or outcome.baseline else shown[:0]
    )
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(
        _part("page.html")
    )
    return template.render(
        outcome=outcome,
        summary=summary,
        standard=STANDARD_NAMES[outcome.study.standard],
        version=version("gearwright"),
        warnings=summary.other_warnings(outcome),
        cards=[(mark, place, front.loc[place]) for mark, place in marks.items()],
        listed=listed.to_dict("index"),
        left_out=len(outcome.designs) - len(front),
        table_columns=summary.table_columns(outcome),
        glossary=glossary(),
        figures=drawn,
        assumptions=assumptions,
        # With every < escaped, no text of the user's can end the script element.
        data=json.dumps(data, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c"),
        style=_part("page.css"),
        script="\n".join(_part(name) for name in ("mesh.js", "design.js", "page.js")),
        plotly=get_plotlyjs() if drawn else "",
    )
