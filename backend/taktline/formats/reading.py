"""What reading a file gives."""

from dataclasses import dataclass, field

from pydantic import BaseModel

from taktline.formats.limits import MAX_FAULTS
from taktline.model import Fault, Line


class LeftOut(BaseModel):
    """A row that is not part of the line. `sheet` is empty in a text file."""

    sheet: str
    row: int
    text: str
    reason: str

    def __str__(self) -> str:
        sheet = f'sheet "{self.sheet}", ' if self.sheet else ""
        return f"{sheet}row {self.row} ({self.text}): {self.reason}"


@dataclass(frozen=True)
class Reading:
    """A line, and what the reader had to assume or leave out to get it.

    `stated` names the fields that the file speaks of, those of tasks as "tasks.zone": importing again keeps the others.
    It is None for a file that describes a whole line.
    """

    line: Line
    assumptions: list[str] = field(default_factory=list)
    left_out: list[LeftOut] = field(default_factory=list)
    stated: frozenset[str] | None = None


def capped(faults: list[Fault]) -> list[Fault]:
    """The first faults, and a count of the rest."""
    if len(faults) <= MAX_FAULTS:
        return faults
    return [*faults[:MAX_FAULTS], Fault("", f"and {len(faults) - MAX_FAULTS} more faults")]
