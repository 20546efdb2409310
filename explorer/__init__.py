"""Searches over spaces of designs. Not public."""
