"""Chooses the view of a result."""

from typing import Any

from reports.box_view import BoxView
from reports.corner_view import BevelView, WormView
from reports.drive.view import DriveView
from reports.pair_view import PairView
from reports.view import View
from studies.boxes import Boxes
from studies.outcome import Outcome

_PAIRS: dict[str, type[PairView]] = {"bevel": BevelView, "worm": WormView}


def view_of(outcome: Outcome[Any]) -> View[Any]:
    if isinstance(outcome.designs, Boxes):
        return (DriveView if "drive" in outcome.records else BoxView)(outcome)
    return _PAIRS.get(outcome.designs.standard, PairView)(outcome)
