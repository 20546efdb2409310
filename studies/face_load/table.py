"""The table [face_load]."""

from studies.table import Table


class FaceLoad(Table):
    pass
