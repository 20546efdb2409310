"""What a result holds beside its designs: findings, tables and sections, by key of result.json."""

from collections.abc import Iterator
from importlib import import_module
from typing import Any

import pandas as pd

from reports.record import finite
from reports.section import Section
from studies.outcome import Outcome


def _each(outcome: Outcome[Any], part: str) -> Iterator[Any]:
    """A key has a package of its name, with a module for each part."""
    for key, record in outcome.records.items():
        yield getattr(import_module(f"reports.{key}.{part}"), part)(finite(record))


def findings(outcome: Outcome[Any]) -> list[str]:
    return [text for record in outcome.records.values() for text in record.get("findings", ())]


def tables(outcome: Outcome[Any]) -> dict[str, pd.DataFrame]:
    return {name: table for found in _each(outcome, "tables") for name, table in found.items()}


def sections(outcome: Outcome[Any]) -> list[Section]:
    return [section for found in _each(outcome, "sections") for section in found]
