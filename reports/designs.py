"""The designs of a result.json as tables."""

from collections.abc import Mapping
from typing import Any

import pandas as pd


def _pair_table(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(
        materials=table["material1"].astype(str) + " / " + table["material2"].astype(str)
    )


def flat_table(record: Mapping[str, Any]) -> pd.DataFrame:
    """As in designs.csv: a gearbox is one row, with its stages' columns as stage1_z1 and so on."""
    table = pd.DataFrame(record["designs"], columns=record["columns"])
    if "stages" not in table:
        return _pair_table(table)
    parts = [table.drop(columns=["split", "shafts", "stages"])]
    for k in range(max(map(len, table["stages"]), default=0)):
        stages = {row: box[k] for row, box in table["stages"].items() if k < len(box)}
        stage = pd.DataFrame(list(stages.values()), index=list(stages))
        parts.append(_pair_table(stage).add_prefix(f"stage{k + 1}_"))
    return pd.concat(parts, axis=1)
