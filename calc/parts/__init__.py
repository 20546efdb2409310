"""The machine elements around the gears: keys, splines, rolling bearings and couplings.

Units: mm, N, N·m, rpm, h, kg, kg·m², MPa. Every result has a `shortfall`: empty if the part does
its job, and otherwise a sentence with the figure that is needed.
"""
