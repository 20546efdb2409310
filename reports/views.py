"""Chooses the view of a result."""

from typing import Any

from reports.box_view import BoxView
from reports.pair_view import PairView
from reports.view import View
from studies.boxes import Boxes
from studies.outcome import Outcome


def view_of(outcome: Outcome[Any]) -> View[Any]:
    return BoxView(outcome) if isinstance(outcome.designs, Boxes) else PairView(outcome)
