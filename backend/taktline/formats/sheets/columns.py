"""What each column holds: as the user says, else as its header says, else as its contents suggest."""

import re
from collections.abc import Collection
from itertools import pairwise
from statistics import mean, median
from typing import Literal, cast

from taktline.formats.options import Choice, ImportOptions, Question, Role
from taktline.formats.sheets.amounts import SECONDS, is_time, rough
from taktline.formats.sheets.findings import Findings
from taktline.formats.sheets.grid import Cell, column_of, damage, filled, letter, shown
from taktline.formats.sheets.quoting import unquote
from taktline.formats.sheets.references import Directory, means_none
from taktline.formats.sheets.table import Column, Table, is_data
from taktline.formats.sheets.terms import MARKS, SIDES, VALUES, variant_key
from taktline.formats.sheets.words import AVERAGE, STANDARD, TOTAL, WEAK, plain, says
from taktline.model import Fault
from taktline.model.faults import listed

_SAMPLE = 300
_REPEATABLE = ("after", "before", "equipment", "load", "added_time")
_NOUNS = {"id": "the ids", "name": "the names", "time": "the times", "after": "predecessors", "before": "successors"}
# Time columns with these in their headers are measurements or parts of one time, rather than variants.
_OF_A_STUDY = (
    r"^\d+$|obs\w*|trial|reading|sample|cycle|t\d+|min|max\w*|minimum|old|new|current|proposed|before|actual|plan\w*"
    r"|normal|basic|measured|n*va|value|added|ist|soll|alt|neu|optimistic|pessimistic|likely"
)


class Mapping:
    """Gives the columns of a table their roles. `variants` are those that another sheet gives a demand for."""

    def __init__(self, table: Table, findings: Findings, variants: Collection[str] = (), exact: bool = False) -> None:
        self.table, self.findings, self.exact = table, findings, exact
        self.variants = set(map(variant_key, variants))
        self.data = [row for row in table.body if is_data(table.sheet.rows[row])]
        self.sample = self.data[:_SAMPLE]

    def settle(self, options: ImportOptions) -> None:
        self._by_option(options)
        self._by_header()
        self._times_by_header()
        self._ids()
        self._links_by_contents()
        self._times_by_contents()
        self._names()
        self._keys()
        self._ask_about_frequency()
        unused = [column for column in self._free() if column.header and self._values(column)]
        if unused:
            self.findings.assume(f"Columns not used: {listed(unused, most=12)}.")

    def _free(self, *meanings: str) -> list[Column]:
        columns = (column for column in self.table.columns if column.basis == "none")
        return [column for column in columns if not meanings or column.heading.meaning in meanings]

    def _values(self, column: Column) -> list[Cell]:
        return filled(self.table.cell(row, column) for row in self.sample)

    def _give(self, column: Column, role: Role, basis: Literal["header", "contents"] = "header") -> None:
        column.role, column.basis = role, basis
        if basis == "contents":
            self.findings.assume(f"Judging by its contents, column {column} holds {_NOUNS[role]}.")

    def _by_option(self, options: ImportOptions) -> None:
        columns = self.table.columns
        headers = {column.header.casefold(): column for column in reversed(columns)}
        for name, role in options.columns.items():
            index = column_of(name.upper()) if re.fullmatch("[A-Za-z]{1,3}", name) else len(columns)
            lettered = columns[index] if index < len(columns) else None
            column = (lettered if name.isupper() else None) or headers.get(name.casefold().strip()) or lettered
            if column is None:
                cause = f'there is no column "{name}"; the table has {listed(columns, most=20)}'
                self.findings.faults.append(Fault("columns", cause, ("options", "columns")))
            else:
                column.role, column.basis = role, "option"

    def _by_header(self) -> None:
        chosen = {column.role for column in self.table.columns}
        for column in self._free():
            meaning = column.heading.meaning
            if meaning in ("unknown", "ignore", "task", "id", "name", "time", "applies", "frequency", *chosen):
                continue
            role = cast(Role, meaning)
            again = self.table.first(role) and role not in _REPEATABLE and not column.heading.key
            if self.exact or (not again and self._fits(role, column)):
                self._give(column, role)

    def _fits(self, role: Role, column: Column) -> bool:
        """A header word alone does not make a column ours: "Skill" may hold grades, and "Direction" anything."""
        values = self._values(column)
        if role in ("after", "before"):
            return True
        if role == "variant":
            return len(set(values)) > 1
        if role == "load" and not column.heading.key:
            return False
        if role in ("side", "value"):
            fitting = sum(plain(shown(value)) in (SIDES if role == "side" else VALUES) for value in values)
        elif role in ("skill", "machine_time", "added_time", "time_sd", "reject_rate", "load"):
            fitting = sum(is_time(value) or means_none(value) or shown(value).endswith("%") for value in values)
        else:
            fitting = len(values)
        return fitting > len(values) * 0.7

    def _holds_times(self, column: Column) -> bool:
        values = [value for value in self._values(column) if is_time(value) or not (means_none(value) or damage(value))]
        return sum(map(is_time, values)) > len(values) * 0.6

    def _times_by_header(self) -> None:
        timed = [column for column in self._free("time") if self.exact or self._holds_times(column)]
        named = self._free("applies") + [
            column for column in self._free("unknown") if variant_key(column.heading.key) in self.variants
        ]
        if timed or self.table.first("time"):
            marks = [column for column in named if all(plain(shown(mark)) in MARKS for mark in self._values(column))]
            for column in marks if len(marks) == len(named) > 1 else ():
                self._give(column, "applies")
        if self.table.first("time"):
            return
        named = [column for column in named if column.basis == "none" and self._holds_times(column)]
        if len(named) > 1 or (named and not timed):
            timed = named
        elif not self.exact:
            timed = self._chosen(self._in_one_unit(timed))
        for column in timed:
            self._give(column, "time")

    def _in_one_unit(self, columns: list[Column]) -> list[Column]:
        """Without the columns that repeat another in a coarser unit."""
        finest: dict[str, Column] = {}
        repeats = set()
        for column in sorted(columns, key=lambda column: SECONDS[column.heading.unit or "s"]):
            first = finest.setdefault(column.heading.key, column)
            if first.heading.unit != column.heading.unit and self._agree(first, column):
                repeats.add(column.index)
        return [column for column in columns if column.index not in repeats]

    def _agree(self, fine: Column, coarse: Column) -> bool:
        factor = SECONDS[coarse.heading.unit or "s"] / SECONDS[fine.heading.unit or "s"]
        pairs = [(rough(self.table.cell(row, fine)), rough(self.table.cell(row, coarse))) for row in self.sample]
        gaps = [abs(one / factor - other) - other * 0.01 for one, other in pairs if one and other]
        return sum(gap <= 0.051 for gap in gaps) >= 0.9 * len(gaps)

    def _chosen(self, columns: list[Column]) -> list[Column]:
        """One time column of several, or all that are variants."""
        keys = {column.index: plain(column.heading.key) for column in columns}
        keyed = [column for column in columns if keys[column.index] and not says(f"{TOTAL}|weighted", column.header)]
        known = all(variant_key(column.heading.key) in self.variants for column in keyed)
        distinct = len({keys[column.index] for column in keyed}) == len(keyed) > 1
        if distinct and (known or not any(says(_OF_A_STUDY, column.heading.key) for column in keyed)):
            return keyed
        best = max((column.heading.rank for column in columns), default=WEAK)
        leaders = [column for column in columns if column.heading.rank == best]
        if len(leaders) > 1 or (len(columns) > 1 and best not in (AVERAGE, STANDARD) and leaders[0].heading.key):
            self._ask_about_times(columns)
        return leaders[:1]

    def _ask_about_times(self, columns: list[Column]) -> None:
        choices = [Choice(label=f"column {column}", value={letter(column.index): "time"}) for column in columns[:20]]
        choices.append(Choice(label="each is a variant", value={letter(column.index): "time" for column in columns}))
        text = "Several columns could hold the task times. Which does?"
        self.findings.ask(Question(option="columns", text=text, choices=choices))

    def _ids(self) -> None:
        if self.table.first("id"):
            return
        leading = [column for column in self.table.columns[:30] if self._values(column)][:3]
        candidates = self._free("id", "task")[:10] + [column for column in self._free("unknown") if column in leading]
        merits = [(merit, column) for column in candidates if (merit := self._merit_as_id(column))]
        if merits:
            column = max(merits, key=lambda pair: pair[0])[1]
            self._give(column, "id", "contents" if column.heading.meaning == "unknown" else "header")

    def _merit_as_id(self, column: Column) -> tuple[float, bool, int] | None:
        """The column that the predecessors point into, else one without repeats, else the one most plainly headed."""
        texts = [shown(value) for value in self._values(column)]
        rank = column.heading.rank
        if not texts:
            return (0, False, rank) if rank >= 3 and (self.exact or not self.sample) else None
        unique = len(set(texts)) >= 0.9 * len(texts) and len(texts) >= 0.6 * len(self.sample)
        codes = (
            median(map(len, texts)) <= 3
            or mean(bool(re.fullmatch(r"\S* ?\S*\d\S*", text[:40])) for text in texts) > 0.7
        )
        pointed_at = self._pointed_at(column)
        if column.heading.meaning == "id" and rank:
            fits = rank >= 3 or unique or pointed_at > 0
        elif column.heading.meaning == "task" and rank:
            fits = codes or (unique and bool(self._free("name") or self.table.first("name")))
        else:
            numbers = [number for text in texts if (number := rough(text)) is not None]
            rising = sum(one < other for one, other in pairwise(numbers)) >= 0.8 * (len(numbers) - 1)
            counted = set(numbers) == set(range(1, len(numbers) + 1))
            fits = unique and codes and (rising or counted or pointed_at > 0)
        return (pointed_at if codes else 0, unique or rank >= 3, rank) if fits else None

    def _directory(self, column: Column) -> Directory:
        return Directory(shown(cell) for row in self.table.body if (cell := self.table.cell(row, column)) != "")

    def _pointed_at(self, column: Column) -> float:
        cells = [cell for link in self.table.having("after", "before") for cell in self._values(link)]
        cells = [cell for cell in cells if not means_none(cell)]
        if not cells:
            return 0
        directory = self._directory(column)
        share = mean(not directory.read(cell).unknown for cell in cells)
        return round(share, 1) if share > 0.5 else 0

    def _links_by_contents(self) -> None:
        links = self.table.having("after", "before")
        owner = self.table.first("id", "name") or next(iter(self._free("task", "name") or self._free("unknown")), None)
        if owner is None or self.exact:
            return
        candidates = [column for column in self._free("unknown", "task")[:40] if column is not owner]
        if links:  # Further predecessors may stand in unheaded columns to the right.
            for column in self.table.columns[links[-1].index + 1 :]:
                if column.header or column.basis != "none" or not self._values(column):
                    break
                if self._direction([links[-1], column], owner, least=1) == links[-1].role:
                    self._give(column, links[-1].role, "contents")
            return
        for column in candidates + self.table.having("requires"):
            if column.basis != "option" and (role := self._direction([column], owner, len(self.sample) // 4)):
                self._give(column, role, "contents")
                return

    def _direction(self, columns: list[Column], owner: Column, least: int) -> Role | None:
        """Links name many tasks, never their own, mostly on one side of it, and leave some task without any."""
        directory = self._directory(owner)
        steps, named, unknown, without = [], set(), 0, 0
        rows = [row for row in self.sample if all(self.table.cell(row, column) != "" for column in columns[1:])]
        for row, column in ((row, column) for row in rows for column in columns):
            found = directory.read(self.table.cell(row, column))
            tasks = found.ids + [task for doubt in found.doubts for task in doubt.readings[0]]
            own = directory.ids.get(shown(self.table.cell(row, owner)))
            if own is not None:
                steps += [directory.ids[task] - own for task in tasks]
                named.update(tasks)
                unknown += len(found.unknown)
                without += not tasks and not found.unknown
        alone = len(columns) == 1
        if len(named) < max(least, 1) or unknown > len(steps) / 8 or 0 in steps or (alone and not without):
            return None
        backward, enough = mean(step < 0 for step in steps), 0.7 if alone else 1
        return "after" if backward >= enough else "before" if 1 - backward >= enough else None

    def _times_by_contents(self) -> None:
        if self.table.first("time"):
            return
        if headed := self._free("time"):  # Its cells are faulty, and the user should hear how.
            self._give(headed[0], "time")
            return
        columns = [column for column in self._free("unknown", "task") if self._holds_times(column)]
        columns = [column for column in columns if len(self._values(column)) >= 0.3 * len(self.sample)]
        columns = self._in_one_unit([column for column in columns if column.heading.unit] or columns)
        if len(columns) > 1:
            self._ask_about_times(columns)
        if columns:
            self._give(columns[0], "time", "contents")

    def _names(self) -> None:
        if self.table.first("name"):
            return
        worded = [column for column in self._free("name", "task", "unknown")[:40] if not self._holds_times(column)]
        headed = [column for column in self._free("name") if self.exact or self._values(column)]
        headed += [column for column in worded if column.heading.meaning == "task" and self._values(column)]
        if headed:
            self._give(max(headed, key=lambda column: column.heading.rank), "name")
            return
        for column in worded:
            texts = set(map(shown, self._values(column)))
            if len(texts) > len(self.sample) / 2 and mean(map(len, texts)) > 3:
                self._give(column, "name", "contents")
                return

    def _keys(self) -> None:
        times = self.table.having("time")
        keys = [column.heading.key for column in times]
        distinct = all(keys) and len(set(keys)) == len(keys)
        for column in self.table.having("time", "applies", "load", "machine_time", "time_sd"):
            if self.exact or column.role in ("machine_time", "time_sd"):
                column.key = unquote(column.heading.key)
            elif column.role != "time" or (len(times) > 1 and distinct):
                column.key = column.heading.key or column.header or letter(column.index)
            elif len(times) > 1:
                repeated = sum(other.header == column.header for other in times) > 1
                column.key = letter(column.index) if repeated or not column.header else column.header

    def _ask_about_frequency(self) -> None:
        for column in self._free("frequency")[:1]:
            if self._holds_times(column) and any(rough(value) != 1 for value in self._values(column)):
                choices = [
                    Choice(label="multiply each time by it", value={letter(column.index): "frequency"}),
                    Choice(label="the times include it", value={letter(column.index): "ignore"}),
                ]
                text = f"Column {column} gives a frequency. Do the times include it?"
                self.findings.ask(Question(option="columns", text=text, choices=choices))
