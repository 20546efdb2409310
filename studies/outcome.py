"""What running a study gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from studies.rated import Rated
from studies.schema import Study


@dataclass(frozen=True)
class Outcome:
    """`settings` is the study with its defaults filled in; `search` is as in result.json."""

    study: Study
    settings: dict[str, Any]
    designs: Rated
    passed: bool
    warnings: list[str]
    baseline: Rated | None = None
    search: dict[str, Any] | None = None
    objectives: Sequence[str] = ()
    dominated: Rated | None = None
    nearest_misses: Rated | None = None
    advice: list[str] = field(default_factory=list)
