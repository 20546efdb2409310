"""A result becomes a page, a table or a file. Not public."""
