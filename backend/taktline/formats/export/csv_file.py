"""A table as CSV that a spreadsheet opens rightly."""

import csv
import io
from collections.abc import Iterable, Sequence

from taktline.formats.export.writer import Value
from taktline.model.fields import figure


def csv_file(columns: Sequence[str], rows: Iterable[Iterable[Value]], *, decimal_comma: bool = False) -> bytes:
    """UTF-8 with the mark that Excel needs. `decimal_comma` gives the semicolons that it expects in such locales."""

    def field(value: Value) -> str:
        if isinstance(value, str):  # A spreadsheet would run it as a formula.
            return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
        return "" if value is None else figure(value).replace(".", "," if decimal_comma else ".")

    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
    writer.writerow(columns)
    writer.writerows(map(field, row) for row in rows)
    return text.getvalue().encode("utf-8-sig")
