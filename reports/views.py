"""Chooses the view of a result."""

from reports.box_view import BoxView
from reports.corner_view import BevelView, WormView
from reports.drive.view import DriveView
from reports.pair_view import PairView
from reports.stored import Stored
from reports.view import View

_PAIRS: dict[str, type[PairView]] = {"bevel": BevelView, "worm": WormView}


def view_of(result: Stored) -> View:
    if "stages" in result.record["columns"]:
        return (DriveView if "drive" in result.further else BoxView)(result)
    return _PAIRS.get(result.study["gear"], PairView)(result)
