"""The Plotly figures. Each point carries its design's place in the gallery."""

from html import escape
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from calc.glossary import columns, glossary
from reports import summary
from reports.gallery import gallery_frame
from studies.errors import StudyError, shown
from studies.inputs import no_such_column
from studies.outcome import Outcome

_MARKERS = {
    "Lightest": ("circle-open", "#c2410c", 20),
    "Smallest": ("square-open", "#1d4ed8", 23),
    "Best balanced": ("diamond-open", "#15803d", 22),
}
_LAYOUT = {
    "template": "plotly_white",
    "font": {"family": "system-ui, sans-serif", "size": 13, "color": "#1c2530"},
    "margin": {"l": 70, "r": 20, "t": 40, "b": 55},
}


def axis_title(name: str) -> str:
    unit = glossary()[name].unit
    return f"{name} ({unit})" if unit else name


def default_axes(outcome: Outcome) -> list[str]:
    """x, y and colour: the objectives, then the usual others."""
    x, y, colour = list(dict.fromkeys([*outcome.objectives, "mass", "aw", "imbalance"]))[:3]
    # Normalised centre distances are few, and line the points up in rows.
    return [x, colour, y] if y == "aw" and len(outcome.objectives) > 2 else [x, y, colour]


def pareto_figure(
    outcome: Outcome, x: str | None = None, y: str | None = None, colour: str | None = None
) -> Any:
    x, y, colour = (a or b for a, b in zip((x, y, colour), default_axes(outcome), strict=True))
    for name in (x, y, colour):
        if name not in columns(outcome.study.standard):
            raise StudyError(f"{shown(name)} {no_such_column(name, outcome.study.standard)}")
    shown_designs = gallery_frame(outcome)

    def trace(name: str, rows: pd.DataFrame, **marker: Any) -> Any:
        hover = [
            f"{summary.describe(row)}<br>{escape(summary.materials(row), quote=False)}<br>"
            f"S_H {row['S_H']:.2f}, S_F {row['S_F']:.2f}"
            for row in rows.to_dict("records")
        ]
        return go.Scatter(
            x=rows[x].tolist(), y=rows[y].tolist(), customdata=rows.index.tolist(), text=hover,
            name=name, mode="markers", marker=marker,
            hovertemplate="%{text}<br>(%{x:.4g}, %{y:.4g})<extra></extra>",
        )  # fmt: skip

    def role(name: str) -> pd.DataFrame:
        return shown_designs[shown_designs["role"] == name]

    front = role("design")
    traces = [
        trace("Dominated (a sample)", role("dominated"), color="#c3cad3", size=6),
        trace("Nearest misses", role("miss"), color="#b91c1c", size=10, symbol="x"),
        trace(
            "Pareto front" if outcome.search else "Design", front, size=11,
            color=front[colour].astype(float).tolist(), colorscale="Viridis",
            line={"color": "white", "width": 1},
            colorbar={"title": {"text": axis_title(colour), "side": "right"}, "thickness": 12},
        ),
        trace("Baseline", role("baseline"), color="#111827", size=15, symbol="star"),
    ]  # fmt: skip
    for mark, row in summary.marks(front).items() if outcome.search else ():
        symbol, tint, size = _MARKERS[mark]
        traces.append(
            trace(mark, front.loc[[row]], symbol=symbol, color=tint, size=size, line={"width": 2})
        )
    return go.Figure([t for t in traces if len(t.x)]).update_layout(
        _LAYOUT, xaxis_title=axis_title(x), yaxis_title=axis_title(y), height=470,
        legend={"orientation": "h", "y": 1.02, "yanchor": "bottom"}, hovermode="closest",
    )  # fmt: skip


def parallel_figure(outcome: Outcome) -> Any:
    designs = outcome.designs.frame()
    names = [name for name in summary.table_columns(outcome) if name not in ("z2", "x2")]
    lines = {
        "color": designs[outcome.objectives[0]].astype(float).tolist(),
        "colorscale": "Viridis",
    }
    axes = [{"label": axis_title(n), "values": designs[n].astype(float).tolist()} for n in names]
    return go.Figure(go.Parcoords(line=lines, dimensions=axes)).update_layout(
        _LAYOUT, height=340, margin={"l": 50, "r": 50, "t": 60, "b": 30}
    )


def removed_figure(search: dict[str, Any]) -> Any:
    rows = [(name, count, "#64748b") for name, count in search["rejected"].items()]
    rows += [("skipped: already beaten", search["skipped"], "#c3cad3")]
    rows += [("met every limit", search["feasible"], "#15803d")]
    names, counts, colours = zip(*(row for row in rows if row[1]), strict=True)
    bars = go.Bar(
        x=[float(n) for n in counts], y=names, orientation="h", marker_color=colours,
        text=[f"{n:,}" for n in counts], textposition="outside", cliponaxis=False,
        hoverinfo="skip",
    )  # fmt: skip
    return go.Figure(bars).update_layout(
        _LAYOUT, height=90 + 24 * len(counts), margin={"l": 210, "r": 110, "t": 10, "b": 50},
        xaxis={"type": "log", "title": "candidates", "exponentformat": "power", "dtick": 1},
        yaxis={"autorange": "reversed", "ticksuffix": " "},
    )  # fmt: skip
