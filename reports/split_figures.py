"""Mass against the split of a gearbox's ratio, with the classic rules marked."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reports.figures import GREY, LAYOUT, ORANGE, RED, TOP_LEGEND, axis_title, colour_bar, points
from reports.view import View

_RULE_SYMBOLS = ("triangle-up", "square", "diamond", "cross")


def _same_count(view: View[Any]) -> pd.DataFrame:
    """The boxes with as many stages as the best one, and the ratio of their second stage."""
    boxes = view.shown[view.shown["stage_count"] == view.shown["stage_count"].iloc[0]]
    return boxes.assign(second_ratio=[split[1] for split in boxes["split"]])


def _marked(view: View[Any], boxes: pd.DataFrame, x: str, y: str) -> list[Any]:
    names = [rule["name"] for rule in view.outcome.rules or [] if rule["real_split"]]
    ruled = boxes[boxes["role"] == "rule"]
    traces = [
        points(
            view,
            name,
            ruled[n : n + 1],
            x,
            y,
            symbol=f"{_RULE_SYMBOLS[n]}-open",
            size=15,
            color=RED,
            line={"width": 2},
        )
        for n, name in enumerate(names)
    ]
    return [
        *traces,
        points(view, "Recommended", boxes[:1], x, y, symbol="star", size=16, color=ORANGE),
    ]


def split_figures(view: View[Any]) -> dict[str, Any]:
    """The curve for two stages or more, and the map too for three."""
    count = view.shown["stage_count"].iloc[0]
    if count == 1:
        return {}
    boxes = _same_count(view)
    mass = "total_mass" if view.outcome.objectives[0] == "total_mass" else "gear_mass"
    # Far from the best split the mass soars, and would flatten what matters.
    least, ruled = boxes[mass].min(), boxes[mass][boxes["role"] != "dominated"].max()
    top = min(boxes[mass].max(), max(1.8 * least, ruled))

    def chart(rows: pd.DataFrame, y: str, yaxis: dict[str, Any], **marker: Any) -> Any:
        found = points(view, "Best found at each split", rows, "first_ratio", y, **marker)
        return go.Figure([found, *_marked(view, boxes, "first_ratio", y)]).update_layout(
            LAYOUT,
            height=440,
            hovermode="closest",
            legend=TOP_LEGEND,
            xaxis={"title": "ratio of the first stage", "type": "log"},
            yaxis=yaxis,
        )

    masses = {"title": axis_title(view, mass), "range": [0.95 * least, 1.04 * top]}
    figures = {"split": chart(boxes, mass, masses, color=GREY, size=7)}
    if count == 3:
        lightest_on_top = boxes.sort_values(mass, ascending=False)
        figures["map"] = chart(
            lightest_on_top, "second_ratio", {"title": "ratio of the second stage", "type": "log"},
            symbol="square", size=13, color=lightest_on_top[mass].tolist(), colorscale="Viridis",
            cmin=least, cmax=min(top, 1.4 * least), colorbar=colour_bar(view, mass),
        )  # fmt: skip
    return figures
