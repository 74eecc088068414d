"""Many balances side by side: a sub-colony's, or a population."""

import numpy as np

from taktline.solver.draft import Draft
from taktline.solver.jit import Floats, Ints, IntTable, Struct
from taktline.solver.kernels.problem import NEVER


class Balances(Struct):
    """A row for each balance, as in a `Draft`. Threads may share it if they write different rows."""

    order: IntTable
    station_of: IntTable
    seat_of: IntTable
    heads: Ints  # NEVER where the row holds no balance
    fitness: Floats

    def draft(self, row: int, takt: int) -> Draft:
        """A copy of one row."""
        return Draft(takt, self.order[row].copy(), self.station_of[row].copy(), self.seat_of[row].copy())

    def leader(self) -> int:
        """The fittest row among those with the fewest operators."""
        return int(np.lexsort((-self.fitness, self.heads))[0])

    def take(self, rows: Ints, source: "Balances", source_rows: Ints) -> None:
        """Overwrite rows with those of another table, or of this one."""
        for name in ("order", "station_of", "seat_of", "heads", "fitness"):
            getattr(self, name)[rows] = getattr(source, name)[source_rows]


def new_balances(count: int, tasks: int) -> Balances:
    """Rows that hold no balance yet."""
    order, station_of, seat_of = np.zeros((3, count, tasks), dtype=np.int64)
    return Balances(
        order=order, station_of=station_of, seat_of=seat_of, heads=np.full(count, NEVER), fitness=np.zeros(count)
    )
