"""Writing tables to an xlsx file, with text that stays text."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from taktline.formats.limits import MAX_CELLS
from taktline.model import InputError

Value = str | float | None
LONGEST_TEXT = 32_767
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384


class _AllDigits(float):
    """XlsxWriter formats a number with 16 digits, and some need 17 to read back the same."""

    def __format__(self, spec: str) -> str:
        return repr(float(self)).removesuffix(".0").upper()


class Writer:
    """A workbook in memory."""

    def __init__(self) -> None:
        self._file = io.BytesIO()
        self._cells = 0
        self.book: Any = xlsxwriter.Workbook(self._file, {"in_memory": True})
        heading = {"bold": True, "bg_color": "#E8EDF2", "bottom": 1}
        self.heading = self.book.add_format(heading)
        self.number_heading = self.book.add_format(heading | {"align": "right"})
        self.text = self.book.add_format({"num_format": "@"})
        self.percent = self.book.add_format({"num_format": "0.0%"})

    def table(
        self, name: str, headers: Sequence[str], rows: Iterable[Sequence[Value]], texts: Iterable[str] = ()
    ) -> Any:
        """Add a sheet. The columns headed `texts` are formatted as text, so that a typed "1,2" stays as typed."""
        sheet = self.book.add_worksheet(name)
        table = [headers, *rows]
        self._cells += len(table) * len(headers)
        if len(table) > _MOST_ROWS or len(headers) > _MOST_COLUMNS or self._cells > MAX_CELLS:
            raise InputError.at(f'sheet "{name}"', "would be too large for a workbook; use JSON instead")
        as_text = set(texts)
        for column, header in enumerate(headers):
            cells = [row[column] for row in table[:200] if column < len(row) and row[column] is not None]
            longest = max(len(str(cell)) for cell in cells)
            sheet.set_column(column, column, min(max(longest + 3, 9), 70), self.text if header in as_text else None)
            numbers = len(cells) > 1 and not any(isinstance(cell, str) for cell in cells[1:])
            self.put(sheet, 0, column, header, self.number_heading if numbers else self.heading)
        for number, row in enumerate(table[1:], 1):
            for column, value in enumerate(row):
                self.put(sheet, number, column, value, None)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: Value, style: Any = None) -> None:
        if value is None or value == "":
            return
        if not isinstance(value, str):
            sheet.write_number(row, column, _AllDigits(value), style)
        elif len(value) > LONGEST_TEXT:
            raise InputError.at(
                f'sheet "{sheet.name}", row {row + 1}', "has too much text for a cell; use JSON instead"
            )
        else:  # XlsxWriter would pass "<r>...</r>" on as markup.
            sheet.write_string(
                row, column, f"{value} " if value.endswith("</r>") and value[:3] == "<r>" else value, style
            )

    def finish(self) -> bytes:
        self.book.close()
        return self._file.getvalue()
