"""The tables [drive] and [shaft.N]."""

from studies.table import Table


class Drive(Table):
    pass


class Shaft(Table):
    pass
