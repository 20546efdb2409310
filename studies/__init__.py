"""A user's file becomes a checked study, and runs. Not public."""
