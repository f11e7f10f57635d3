"""`buckling.ends = ["start", "end"]`, for columns whose stations differ from storey to storey."""

import numpy as np

from compliance.model import Member
from compliance.model.systems import Buckling

ENDS = {"start", "end"}


class ColumnEnds:
    def __init__(self) -> None:
        # Members share their work only while they share the very same objects.
        self._made: dict[tuple[int, str, str], Buckling] = {}

    def named(self, member: Member) -> Member:
        """With its own first and last station as its ends, where it asks for that and they are known."""
        buckling, table = member.buckling, member.force_table
        if not buckling or set(buckling.ends or ()) != ENDS or ENDS <= set(table.stations) or not table:
            return member
        if table.position is not None and np.isfinite(table.position).all():
            order = np.argsort(table.position, kind="stable")
            first, last = table.stations[order[0]], table.stations[order[-1]]
        elif len(table.stations) == 2:
            first, last = table.stations
        else:
            return member
        if (key := (id(buckling), first, last)) not in self._made:
            self._made[key] = buckling.model_copy(update={"ends": (first, last)})
        return member.changed(buckling=self._made[key])
