"""Reads a table from CSV, XLSX or a DataFrame, as people and spreadsheets save them."""

from studies.sheets.contents import Contents, Source, read
from studies.sheets.layout import Layout
from studies.sheets.whole import read_columns, read_rows

__all__ = ["Contents", "Layout", "Source", "read", "read_columns", "read_rows"]
