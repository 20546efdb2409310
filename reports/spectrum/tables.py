"""The bins of a load spectrum."""

from collections.abc import Mapping
from typing import Any

import pandas as pd


def tables(record: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    # Not "spectrum", which is what a user would call the file that it is read from.
    return {"damage_by_bin": pd.DataFrame(record["bins"])}
