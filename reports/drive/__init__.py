"""The view, tables and sections of a drive."""
