"""A lower bound on an operator's time with more steps in one of their gaps, far cheaper than timing the station."""

from collections.abc import Sequence

import numpy as np

from taktline.evaluation.tables import LineTables, Ticks
from taktline.evaluation.timing import Timing, time_balance, timing_of
from taktline.evaluation.trials import Trials
from taktline.model import Step


class LeastTime:
    """For a `block` of one operator's steps at a station that has no synchronous task.

    The clock runs up to the operator's next step that no variant skips. From there on their setups are what they were
    without the block, so those and the work are added up, and only the waiting is left out.
    """

    def __init__(self, tables: LineTables, trials: Trials, station: int, block: Sequence[Step]) -> None:
        self._tables, self._trials, self._station, self._block = tables, trials, station, block
        self._operator = block[0].operator
        alone = trials.stations[station - 1].alone
        self._steps = alone.stations[-1]
        rows = {at: tables.row[step.task] for at, step in enumerate(self._steps) if step.operator == self._operator}
        self._anchors = [at for at, row in rows.items() if tables.always_performed[row]]
        without = time_balance(tables, alone, None, keep_leads=True)
        self._busy: dict[int, Ticks] = {
            at: tables.manual[row] + (without.leads[row].setup if without.leads else 0) for at, row in rows.items()
        }
        closings = zip(alone.operators, without.closing_setups, strict=False)
        self._closing = next((setup for each, setup in closings if each.number == self._operator), 0)

    def at(self, position: int) -> Timing:
        """The bound, as the timing of that one operator, with the block at a position among the station's steps."""
        steps = self._steps
        anchor = next((at for at in self._anchors if at >= position), None)
        timed = len(steps) if anchor is None else anchor + 1
        clock = self._trials.clock_after(self._station, position).fork()
        clock.advance(self._station, [*steps[:position], *self._block, *steps[position:timed]], {})
        time = sum((busy for at, busy in self._busy.items() if at >= timed), clock.elapsed(self._operator))
        keeps_both_ends = anchor is not None and self._anchors[0] < position
        return timing_of(self._tables, np.array([time + self._closing if keeps_both_ends else time]))
