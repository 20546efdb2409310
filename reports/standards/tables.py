"""The four standards side by side."""

from collections.abc import Mapping
from typing import Any

import pandas as pd


def tables(record: Mapping[str, Any]) -> dict[str, pd.DataFrame]:
    results = pd.DataFrame(record["results"]).rename_axis("quantity").reset_index()
    factors = pd.DataFrame(
        {"quantity": label, "in": safety} | row["value"]
        for safety, rows in record["factors"].items()
        for label, row in rows.items()
    )
    return {
        "standards": pd.concat(
            [factors[:0], results.assign(**{"in": ""}), factors], ignore_index=True
        )
    }
