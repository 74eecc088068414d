"""The instances of a folder, with their reference values."""

import csv
from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from taktline.model import InputError

SUFFIXES = (".alb", ".in2", ".json")


@dataclass(frozen=True)
class Instance:
    """`reference` has the numeric cells of its row: `lower` is a proven bound, and `best` the best value known."""

    path: Path
    reference: dict[str, float]


def instances_in(
    folder: Path, layout: str | None, *, only: Sequence[str] = (), having: str | None = None, every: int = 1
) -> list[Instance]:
    """The rows of reference.csv, or of reference-LAYOUT.csv for a layout; without that table, all lines by name."""
    if not folder.is_dir():
        raise InputError.at("", f'there is no folder "{folder}"')
    table = folder / (f"reference-{layout}.csv" if layout else "reference.csv")
    if table.exists():
        with table.open(newline="", encoding="utf-8-sig") as file:
            rows = csv.DictReader(file)
            if "file" not in (rows.fieldnames or ()):
                raise InputError.at(str(table), 'the column "file" is missing')
            found = [Instance(folder / row.pop("file"), _numbers(row)) for row in rows]
    else:
        found = [Instance(path, {}) for path in sorted(folder.iterdir()) if path.suffix.lower() in SUFFIXES]
    found = [each for each in found if any(fnmatch(each.path.name, pattern) for pattern in only or ["*"])]
    found = [each for each in found if having is None or having in each.reference]
    if not found:
        raise InputError.at(str(folder), "no instance matches")
    return found[::every]


def _numbers(row: dict[str, str]) -> dict[str, float]:
    return {column: number for column, cell in row.items() if (number := _number(cell)) is not None}


def _number(cell: str) -> float | None:
    try:
        return float(cell)
    except (TypeError, ValueError):
        return None
