"""From the rows of a table to tasks, still without their predecessors."""

import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from taktline.formats.options import Choice, ImportOptions, Question, Role
from taktline.formats.sheets.amounts import UNIT_NAMES, Amounts, rough
from taktline.formats.sheets.findings import CellError, Findings, Spot
from taktline.formats.sheets.grid import Cell, damage, filled, quoted, shown
from taktline.formats.sheets.quoting import unquote, unquote_list
from taktline.formats.sheets.references import Directory, means_none
from taktline.formats.sheets.table import Column, Table
from taktline.formats.sheets.terms import ALL_VARIANTS, SIDES, VALUES, is_marked
from taktline.formats.sheets.words import UNIT_WORDS, heading, plain, split_unit
from taktline.model.fields import MAX_STATIONS
from taktline.model.line import TIME_FIELDS, TimeUnit
from taktline.model.units import converted

PLAIN_ROLES: tuple[Role, ...] = (
    "name",
    "when",
    "side",
    "zone",
    "stations",
    "requires",
    "skill",
    "equipment",
    "value",
    "reject_rate",
)
_DAY = 86400


@dataclass
class TaskRow:
    """A task as one row gives it. `variants` are those that the row is about, if not all."""

    table: Table
    row: int
    fields: dict[str, Any]
    variants: list[str] | None = None

    @property
    def id(self) -> str:
        return str(self.fields["id"])

    def spot(self, column: Column | None) -> Spot:
        return Spot(self.table.sheet, self.row, column.index if column else None)


class TaskReader:
    """Reads the task rows of one table. `exact` is for Taktline's own workbook, whose text is taken as it stands."""

    def __init__(self, table: Table, options: ImportOptions, findings: Findings, exact: bool) -> None:
        self.table, self.options, self.findings, self.exact = table, options, findings, exact
        self.amounts = Amounts(options, findings)
        self.timed = {role: table.having(role) for role in TIME_FIELDS}
        self.plain = table.having(*PLAIN_ROLES, "load")
        self.added = table.having("added_time")
        self.marks = table.having("applies")
        self.frequency, self.units, self.variant = (table.first(role) for role in ("frequency", "unit", "variant"))
        columns = table.having("time", "added_time")
        cells = filled({table.sheet.cell(row, column.index) for row in table.rows for column in columns})
        self.amounts.learn(cells, table.sheet.separator)
        self.stated_unit = self._stated_unit(cells)
        """The unit of plain numbers, if the user or the file tells it."""
        self.in_days = not exact and self.stated_unit is None and self._are_days(cells)
        self.unit: TimeUnit = "s"

    def _stated_unit(self, cells: list[Cell]) -> str | None:
        unit: str | None = self.options.unit or next(
            filter(None, (column.heading.unit for column in self.timed["time"])), None
        )
        unit = unit or self._unit_in_title()
        if unit is None:
            units = {self._own_unit(cell) for cell in cells if not isinstance(cell, float) and not means_none(cell)}
            bare = None in units or any(isinstance(cell, float) for cell in cells)
            units |= {UNIT_WORDS.get(plain(shown(self.table.cell(row, self.units)))) for row in self.table.rows}
            named = sorted(filter(None, units))
            if named and bare and self.units is None:
                self._settle_bare_numbers(named)
            unit = named[0] if len(named) == 1 else "s" if named else None
        return unit

    def _settle_bare_numbers(self, named: list[str]) -> None:
        if len(named) == 1:
            self.findings.assume(f"Times without a unit are in {UNIT_NAMES[named[0]]}, like the others.")
            return
        choices = [Choice(label=UNIT_NAMES[unit], value=unit) for unit in named if unit != "ms"]
        self.findings.ask(
            Question(option="unit", text="What is the unit of the times that have none?", choices=choices)
        )

    def _own_unit(self, cell: Cell) -> str | None:
        try:
            return self.amounts.time(cell)[1]
        except CellError:
            return None

    def _unit_in_title(self) -> str | None:
        """As in "All times in minutes" above the table."""
        for cells in self.table.sheet.rows[: self.table.header.start]:
            text = " ".join(map(shown, filled(cells)))[:200]
            said = re.search(r"\b(times|zeiten|temps|tiempos|tempos|tempi|tijden|unit|einheit)\b(.*)", text, re.I)
            if said and not re.search(r"\d", said[2]) and (unit := split_unit(said[2])[0]):
                self.findings.assume(f"Times are in {UNIT_NAMES[unit]}, as {quoted(text)} says.")
                return unit
        return None

    def _are_days(self, cells: list[Cell]) -> bool:
        """Clock values that lost their format are fractions of a day."""
        for cell in cells:
            seconds = (rough(cell) or 0) * _DAY
            if isinstance(cell, timedelta) or not 0 <= seconds <= 900 or abs(seconds - round(seconds)) > 0.05:
                return False
        if days := len({rough(cell) for cell in cells} - {None, 0}) > 1:
            self.findings.assume("The times are clock values without their format: fractions of a day.")
            self.stated_unit = "s"
        return days

    def read(self, unit: TimeUnit) -> list[TaskRow]:
        """The tasks, with their times in the line's unit."""
        self.unit = unit
        rows = [TaskRow(self.table, row, {"id": task}) for row, task in zip(self.table.rows, self._ids(), strict=True)]
        for task in rows:
            for column in self.plain:
                if (cell := self.table.cell(task.row, column)) != "":
                    self._add_field(task, column, cell)
            self._add_times(task)
            task.variants = self._variants(task)
        return rows

    def _text(self, cell: Cell) -> str:
        return unquote(cell) if self.exact else " ".join(shown(cell).split())

    def _ids(self) -> list[str]:
        table = self.table
        column = table.first("id") or self._names_as_ids()
        if column is None:
            self.findings.assume("No column holds ids, so the tasks are numbered from 1 as they are listed.")
            return [str(number + 1) for number in range(len(table.rows))]
        ids = []
        for row in table.rows:
            cell = table.cell(row, column)
            cause = "the id is missing; give one, or leave the row out with --skip-row" if cell == "" else damage(cell)
            if cause:
                self.findings.fault(Spot(table.sheet, row, column.index), cause)
            ids.append(f"row {row + 1}" if cause else self._text(cell))
        if not self.exact and not any(re.fullmatch(r"\d+[.,]\d*[1-9]\d*", task[:40]) for task in ids):
            return [re.sub(r"^(\d+)[.,]0*$", r"\1", task) for task in ids]
        return ids

    def _names_as_ids(self) -> Column | None:
        """The name column, if the names tell the tasks apart and the predecessors are not row numbers."""
        table, column = self.table, self.table.first("name")
        names = [self._text(table.cell(row, column)) for row in table.rows]
        links = [table.cell(row, link) for link in table.having("after", "before") for row in table.rows]
        directory = Directory(names)
        numbers = [bool(re.fullmatch(r"[\d\W]+", shown(cell))) for cell in links if not means_none(cell)]
        keys = {(name, table.cell(row, self.variant)) for name, row in zip(names, table.rows, strict=True)}
        if len(keys) < len(names) or not all(0 < len(name) <= 200 for name in names):
            return None
        return None if numbers and all(numbers) and any(directory.read(cell).unknown for cell in links) else column

    def _add_field(self, task: TaskRow, column: Column, cell: Cell) -> None:
        role, fields = column.role, task.fields
        if not self.exact and role != "name" and means_none(cell) and not (role == "zone" and shown(cell) == "0"):
            return
        try:
            if role == "load":
                fields.setdefault("loads", {})[column.key] = self.amounts.number(cell)
            elif role in ("requires", "equipment"):
                fields[role] = fields.get(role, []) + unquote_list(cell)
            elif role != "name" or "name" not in fields:
                fields[role] = self._value(role, cell)
        except CellError as error:
            self.findings.fault(task.spot(column), str(error), f'task "{task.id}"')

    def _value(self, role: str, cell: Cell) -> object:
        if role == "skill":
            return self.amounts.whole(cell)
        if role == "reject_rate":
            return self.amounts.number(cell)
        if role == "stations":
            return _station_numbers(cell)
        text = self._text(cell)
        if role == "value":
            return VALUES.get(plain(text), text)
        if role != "name" and (cause := damage(cell)):
            raise CellError(cause)
        return SIDES.get(plain(text), text) or None if role == "side" and not self.exact else text

    def _add_times(self, task: TaskRow) -> None:
        times = {role: self._time(task, columns) for role, columns in self.timed.items() if columns}
        time = times.pop("time")
        extra = sum(self._in_unit(task, column) or 0 for column in self.added)
        if time is None and not extra:
            self.findings.fault(task.spot(self.timed["time"][0]), "the time is missing", f'task "{task.id}"')
        time = 0.0 if time is None else time
        factor = self._frequency(task)
        if extra or factor != 1:
            by_variant = time if isinstance(time, dict) else {"": time}
            changed = {key: round((value + extra) * factor, 6) if value else 0 for key, value in by_variant.items()}
            time = changed if isinstance(time, dict) else round((time + extra) * factor, 6)
        task.fields |= {role: value for role, value in times.items() if value is not None}
        task.fields["time"] = time

    def _frequency(self, task: TaskRow) -> float:
        if self.frequency is None:
            return 1
        cell = self.table.cell(task.row, self.frequency)
        try:
            if ratio := re.fullmatch(r"(\d{1,6})/([1-9]\d{0,5})", shown(cell)):
                return int(ratio[1]) / int(ratio[2])
            return 1 if cell == "" else self.amounts.number(cell)
        except CellError as error:
            self.findings.fault(task.spot(self.frequency), str(error), f'task "{task.id}"')
            return 1

    def _time(self, task: TaskRow, columns: list[Column]) -> float | dict[str, float] | None:
        """One number for all variants, or one for each variant that has a cell."""
        cells, common = self.table.sheet.rows[task.row], None
        by_variant: dict[str, float] = {}
        for_none = False
        for column in columns:
            if column.index >= len(cells) or cells[column.index] == "":
                continue
            value = self._in_unit(task, column)
            for_none |= cells[column.index] == "{}"
            if value is not None and column.key:
                by_variant[column.key] = value
            elif value is not None:
                common = value
        if by_variant and common is not None:
            others = (column.key for column in columns if column.key)
            return dict.fromkeys(others, common) | by_variant
        return by_variant if by_variant or (for_none and common is None and self.exact) else common

    def _in_unit(self, task: TaskRow, column: Column) -> float | None:
        cell = self.table.sheet.cell(task.row, column.index)
        if isinstance(cell, str) and not cell[:1].isdigit() and means_none(cell):
            return None
        beside = self.units and heading(shown(self.table.cell(task.row, self.units))).unit
        overruled = self.options.unit and column.heading.unit == self.timed["time"][0].heading.unit
        unit = beside or (None if overruled else column.heading.unit) or self.stated_unit or self.unit
        try:
            value, own = self.amounts.time(cell, unit)
        except CellError as error:
            self.findings.fault(task.spot(column), str(error), f'task "{task.id}"')
            return 0
        if self.in_days:
            value = round(value * _DAY, 1 if column.role != "time" else 0)
        if (own or unit) == self.unit:
            return value if self.exact else round(value, 6)
        return converted(value, own or unit, self.unit)

    def _variants(self, task: TaskRow) -> list[str] | None:
        if self.marks:
            marked = [column for column in self.marks if is_marked(shown(self.table.cell(task.row, column)))]
            if not marked:
                self.findings.fault(task.spot(self.marks[0]), "no variant is marked", f'task "{task.id}"')
            return [column.key for column in marked] if len(marked) < len(self.marks) else None
        cell = self.table.cell(task.row, self.variant)
        return None if cell == "" or ALL_VARIANTS.fullmatch(plain(shown(cell))) else unquote_list(cell)


def _station_numbers(cell: Cell) -> list[int]:
    numbers: list[int] = []
    for piece in re.split(r"[,;\s]+", re.sub(r" ?- ?", "-", shown(cell)).strip(",; ")):
        span = re.fullmatch(r"(\d{1,5})(?:-(\d{1,5}))?", piece)
        if span is None or damage(cell) or len(numbers) > MAX_STATIONS:
            raise CellError(damage(cell) or f'{quoted(cell)} is not a list of station numbers such as "1, 3-5"')
        numbers += range(int(span[1]), int(span[2] or span[1]) + 1)
    return numbers
