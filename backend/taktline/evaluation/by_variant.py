"""The tables that have a column for each variant: the heat map's and the work sheets'."""

from collections.abc import Sequence

import numpy as np

from taktline.evaluation.placement import Placement
from taktline.evaluation.tables import LineTables, Times
from taktline.evaluation.timing import Timing
from taktline.model import Step
from taktline.model.chart import SheetStep, VariantRow, VariantTable, WorkSheet, WorkSheets
from taktline.model.fields import TICKS, from_ticks

SHEET_COLUMNS = 6
"""Variants that fit across a printed page."""


def variant_table(tables: LineTables, placement: Placement, timing: Timing) -> VariantTable:
    """Every operator's time for every variant."""
    rows = [
        VariantRow(station=operator.station, operator=operator.number, times=_times(times))
        for operator, times in zip(placement.operators, timing.time, strict=True)
    ]
    work = _times(tables.manual.sum(axis=0))
    return VariantTable(variants=tables.variants, shares=tables.shares.tolist(), work=work, rows=rows)


def work_sheets(tables: LineTables, placement: Placement, timing: Timing, columns: Sequence[int]) -> WorkSheets:
    """Without `columns`, the sheets show the variants most in demand, in the line's order."""
    shown = [*columns] or sorted(np.argsort(-tables.shares, kind="stable")[:SHEET_COLUMNS].tolist())
    sheets = [
        WorkSheet(
            station=operator.station,
            operator=operator.number,
            steps=[_step(tables, step, shown) for step in sorted(operator.steps, key=lambda step: step.leg != "out")],
            times=_times(times[shown]),
        )
        for operator, times in zip(placement.operators, timing.time, strict=True)
    ]
    return WorkSheets(variants=[tables.variants[column] for column in shown], sheets=sheets)


def _step(tables: LineTables, step: Step, columns: list[int]) -> SheetStep:
    row = tables.row[step.task]
    times = zip(_times(tables.manual[row, columns]), tables.performed[row, columns], strict=True)
    return SheetStep(
        task=step.task,
        leg=step.leg,
        times=[time if performed else None for time, performed in times],
        mean=from_ticks(float(tables.mean_manual[row])),
        longest=from_ticks(int(tables.manual[row].max())),
        machine=from_ticks(int(tables.machine[row].max())),
    )


def _times(ticks: Times) -> list[float]:
    times: list[float] = (np.rint(ticks) / TICKS).tolist()
    return times
