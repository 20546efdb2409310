"""Tables for spreadsheets, in which a user's text stays text."""

import pandas as pd


def as_text(cell: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def csv_of(table: pd.DataFrame) -> str:
    texts = {
        str(name): column.map(lambda cell: as_text(cell) if isinstance(cell, str) else cell)
        for name, column in table.select_dtypes(exclude=["number", "bool"]).items()
    }
    return table.assign(**texts).to_csv(index=False, lineterminator="\r\n")
