"""Gear mechanics as pure functions of numpy arrays that broadcast. Not public."""
