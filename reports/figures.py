"""The Plotly figures. Each point carries its design's place among those shown."""

from collections.abc import Sequence
from html import escape
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reports.view import View
from studies.errors import StudyError, choices, shown

BLUE, ORANGE, GREEN, RED, GREY = "#1d4ed8", "#c2410c", "#15803d", "#b91c1c", "#64748b"
TOP_LEGEND = {"orientation": "h", "y": 1.02, "yanchor": "bottom"}
_MARKERS = [("circle-open", ORANGE, 20), ("square-open", BLUE, 23), ("diamond-open", GREEN, 22)]
LAYOUT: dict[str, Any] = {
    "template": "plotly_white",
    "font": {"family": "system-ui, sans-serif", "size": 13, "color": "#1c2530"},
    "margin": {"l": 70, "r": 20, "t": 40, "b": 55},
}


def chart(traces: Sequence[Any], x: str, y: str, height: int) -> Any:
    return go.Figure(list(traces)).update_layout(
        LAYOUT, xaxis_title=x, yaxis_title=y, height=height, legend=TOP_LEGEND, hovermode="closest"
    )


def axis_title(view: View[Any], name: str) -> str:
    unit = view.columns[name].unit
    return f"{name} ({unit})" if unit else name


def colour_bar(view: View[Any], name: str) -> dict[str, Any]:
    return {"title": {"text": axis_title(view, name), "side": "right"}, "thickness": 12}


def default_axes(view: View[Any]) -> list[str]:
    """x, y and colour: the objectives, then the usual others."""
    objectives = view.outcome.objectives
    x, y, colour = list(dict.fromkeys([*objectives, *view.MARKS.values()]))[:3]
    # Normalised centre distances are few, and line the points up in rows.
    return [x, colour, y] if y == "aw" and len(objectives) > 2 else [x, y, colour]


def points(view: View[Any], name: str, rows: pd.DataFrame, x: str, y: str, **marker: Any) -> Any:
    parts = (view.describe, view.note, view.figures_of)
    hover = [
        "<br>".join(escape(part(row), quote=False) for part in parts)
        for row in rows.to_dict("records")
    ]
    return go.Scatter(
        x=rows[x].tolist(), y=rows[y].tolist(), customdata=rows.index.tolist(), text=hover,
        name=name, mode="markers", marker=marker,
        hovertemplate="%{text}<br>(%{x:.4g}, %{y:.4g})<extra></extra>",
    )  # fmt: skip


def pareto_figure(
    view: View[Any], x: str | None = None, y: str | None = None, colour: str | None = None
) -> Any:
    x, y, colour = (a or b for a, b in zip((x, y, colour), default_axes(view), strict=True))
    for name in (x, y, colour):
        if name not in view.columns:
            where = "docs/columns.md lists the columns."
            raise StudyError(f"{shown(name)} is not a column. {choices(name, view.columns, where)}")

    def trace(name: str, rows: pd.DataFrame, **marker: Any) -> Any:
        return points(view, name, rows, x, y, **marker)

    front, dominated = view.role("design"), view.role("dominated")
    # A few far heavier designs would squeeze the front into a corner.
    mass = dominated[view.mass]
    dominated = (
        dominated[mass <= max(1.5 * front[view.mass].max(), mass.median())]
        if len(mass)
        else dominated
    )
    traces = [
        trace("Dominated (a sample)", dominated, color="#c3cad3", size=6),
        trace("Nearest misses", view.role("miss"), color=RED, size=10, symbol="x"),
        trace("By a rule", view.role("rule"), color=RED, size=10, symbol="triangle-up"),
        trace(
            "Pareto front" if view.outcome.search else "Design", front, size=11,
            color=front[colour].astype(float).tolist(), colorscale="Viridis",
            line={"color": "white", "width": 1},
            colorbar=colour_bar(view, colour),
        ),
        trace("Baseline", view.role("baseline"), color="#111827", size=15, symbol="star"),
    ]  # fmt: skip
    for (mark, row), (symbol, tint, size) in zip(view.marks(front).items(), _MARKERS, strict=False):
        traces.append(
            trace(mark, front.loc[[row]], symbol=symbol, color=tint, size=size, line={"width": 2})
        )
    return chart([t for t in traces if len(t.x)], axis_title(view, x), axis_title(view, y), 470)


def parallel_figure(view: View[Any]) -> Any:
    def values(name: str) -> list[float]:
        return view.role("design")[name].astype(float).tolist()

    names = [name for name in view.table_columns if name not in ("z2", "x2")]
    lines = {"color": values(view.outcome.objectives[0]), "colorscale": "Viridis"}
    axes = [{"label": axis_title(view, name), "values": values(name)} for name in names]
    return go.Figure(go.Parcoords(line=lines, dimensions=axes)).update_layout(
        LAYOUT, height=340, margin={"l": 50, "r": 50, "t": 60, "b": 30}
    )


def removed_figure(search: dict[str, Any]) -> Any:
    rows = [(name, count, GREY) for name, count in search["rejected"].items()]
    rows += [("skipped: already beaten", search["skipped"], "#c3cad3")]
    rows += [("met every limit", search["feasible"], GREEN)]
    names, counts, colours = zip(*(row for row in rows if row[1]), strict=True)
    bars = go.Bar(
        x=[float(n) for n in counts], y=names, orientation="h", marker_color=colours,
        text=[f"{n:,}" for n in counts], textposition="outside", cliponaxis=False,
        hoverinfo="skip",
    )  # fmt: skip
    return go.Figure(bars).update_layout(
        LAYOUT, height=90 + 24 * len(counts), margin={"l": 210, "r": 110, "t": 10, "b": 50},
        xaxis={"type": "log", "title": "candidates", "exponentformat": "power", "dtick": 1},
        yaxis={"autorange": "reversed", "ticksuffix": " "},
    )  # fmt: skip
