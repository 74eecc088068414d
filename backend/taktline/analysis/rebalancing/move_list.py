"""The move lists of a rebalancing, as files to hand on."""

from collections.abc import Iterator, Sequence

from taktline.analysis.rebalancing.documents import Proposal
from taktline.formats.export.csv_file import csv_file
from taktline.formats.export.writer import Value, Writer
from taktline.model.balance import Workplace

_COLUMNS = (
    *("takt", "operators", "change", "task", "name"),
    *("from_station", "from_operator", "from_side", "to_station", "to_operator", "to_side"),
)


def moves_csv(proposals: Sequence[Proposal], *, decimal_comma: bool = False) -> bytes:
    """A row for each task that a proposal moves, adds or drops."""
    return csv_file(_COLUMNS, _rows(proposals), decimal_comma=decimal_comma)


def moves_workbook(proposals: Sequence[Proposal]) -> bytes:
    """The same rows, the proposals' figures, and the equipment to install."""
    writer = Writer()
    writer.table("Moves", [column.replace("_", " ").capitalize() for column in _COLUMNS], _rows(proposals), ["Task"])
    figures = [(one.takt, one.operators, one.moves, one.metrics.stations, one.metrics.cycle_time) for one in proposals]
    writer.table("Proposals", ["Takt", "Operators", "Moves", "Stations", "Cycle time"], figures)
    if tools := [
        (one.takt, one.operators, each.station, each.equipment) for one in proposals for each in one.installations
    ]:
        writer.table("Equipment to install", ["Takt", "Operators", "Station", "Equipment"], tools)
    return writer.finish()


def _rows(proposals: Sequence[Proposal]) -> Iterator[tuple[Value, ...]]:
    for proposal in proposals:
        for one in proposal.changes:
            yield (
                proposal.takt,
                proposal.operators,
                one.change,
                one.task,
                one.name,
                *_cells(one.origin),
                *_cells(one.target),
            )


def _cells(place: Workplace | None) -> tuple[Value, ...]:
    return (place.station, place.operator, place.side) if place else (None, None, None)
