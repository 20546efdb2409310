"""Mass against the split of a gearbox's ratio, with the classic rules marked."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from reports.figures import LAYOUT, axis_title, points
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
            color="#b91c1c",
            line={"width": 2},
        )
        for n, name in enumerate(names)
    ]
    return [
        *traces,
        points(view, "Recommended", boxes[:1], x, y, symbol="star", size=16, color="#c2410c"),
    ]


def split_figures(view: View[Any]) -> dict[str, Any]:
    """The curve for two stages or more, and the map too for three."""
    count = view.shown["stage_count"].iloc[0]
    if count == 1:
        return {}
    boxes = _same_count(view)
    mass = "total_mass" if view.outcome.objectives[0] == "total_mass" else "gear_mass"
    layout = LAYOUT | {
        "height": 440, "hovermode": "closest", "legend": {"orientation": "h", "y": 1.02, "yanchor": "bottom"},
        "xaxis": {"title": "ratio of the first stage", "type": "log"},
    }  # fmt: skip
    others = points(
        view, "Best found at each split", boxes, "first_ratio", mass, color="#64748b", size=7
    )
    curve = go.Figure([others, *_marked(view, boxes, "first_ratio", mass)])
    # Far from the best split the mass soars, and would flatten what matters.
    least, ruled = boxes[mass].min(), boxes[mass][boxes["role"] != "dominated"].max()
    top = min(boxes[mass].max(), max(1.8 * least, ruled))
    found = {
        "split": curve.update_layout(
            layout, yaxis={"title": axis_title(view, mass), "range": [0.95 * least, 1.04 * top]}
        )
    }
    if count == 3:
        boxes_last = boxes.sort_values(mass, ascending=False)
        tiles = points(
            view, "Best found at each split", boxes_last, "first_ratio", "second_ratio", symbol="square", size=13,
            color=boxes_last[mass].tolist(), colorscale="Viridis", cmin=least, cmax=min(top, 1.4 * least),
            colorbar={"title": {"text": axis_title(view, mass), "side": "right"}, "thickness": 12},
        )  # fmt: skip
        chart = go.Figure([tiles, *_marked(view, boxes, "first_ratio", "second_ratio")])
        found["map"] = chart.update_layout(
            layout, yaxis={"title": "ratio of the second stage", "type": "log"}
        )
    return found
