"""A balance as a workbook: its summary with the load chart, the operators' loads, and their work."""

from collections.abc import Sequence
from typing import Any

from taktline.evaluation import Judge
from taktline.formats.export.balance_table import COLUMNS, step_rows
from taktline.formats.export.writer import Value, Writer
from taktline.model import Balance, Line, Metrics
from taktline.model.chart import OperatorLoad

_BARS = {"Work": "#0072B2", "Setup": "#E69F00", "Waiting": "#BBBBBB"}
_LOAD_HEADERS = ("Operator", "Replicas", *_BARS, "Mean", "Peak", "Takt", "Load", "Peak variant")


def balance_workbook(judge: Judge, balance: Balance) -> bytes:
    """The bytes of an xlsx file. A balance with violations is written too, and lists them."""
    line, writer = judge.line, Writer()
    violations, metrics = judge.verdict(balance, start=line.current_balance)
    loads = judge.operator_loads(balance)
    takt = balance.takt or line.effective_takt or 1

    figures = _figures(line, takt, metrics, len(violations))
    summary = writer.table("Summary", ("Figure", "Value", "Meaning"), figures)
    left = writer.book.add_format({"align": "left"})
    summary.set_column(1, 1, 28, left)
    row = [label for label, *_ in figures].index("Efficiency") + 1
    writer.put(summary, row, 1, metrics.efficiency, writer.book.add_format({"align": "left", "num_format": "0.0%"}))

    crews = any(load.operator > 1 for load in loads)
    headers = [f"{text} ({line.time_unit})" if 2 <= index <= 7 else text for index, text in enumerate(_LOAD_HEADERS)]
    sheet = writer.table("Loads", headers, (_load_row(load, takt, crews) for load in loads))
    sheet.set_column(_LOAD_HEADERS.index("Load"), _LOAD_HEADERS.index("Load"), 9, writer.percent)
    if loads:
        summary.insert_chart(len(figures) + 2, 0, _chart(writer, loads, line.time_unit))

    headers = [column.replace("_", " ").capitalize() for column in COLUMNS]
    rows = list(step_rows(line, loads))
    writer.table("Work by operator", headers, rows, ("Task", "Name")).autofilter(0, 0, len(rows), len(headers) - 1)
    if violations:
        writer.table("Violations", ("Kind", "What is wrong"), ((one.kind, one.message) for one in violations))
    return writer.finish()


def _figures(line: Line, takt: float, metrics: Metrics, violations: int) -> list[tuple[str, Value, str]]:
    unit = line.time_unit
    figures: list[tuple[str, Value, str]] = [
        ("Line", line.name, ""),
        ("Layout", line.layout.replace("_", "-"), ""),
        (f"Takt ({unit})", takt, "The time between two workpieces"),
        ("Operators", metrics.operators, "Head count, parallel stations included"),
        ("Stations", metrics.stations, "The length of the line"),
        (f"Cycle time ({unit})", metrics.cycle_time, "The time that the busiest operator needs"),
        ("Efficiency", metrics.efficiency, "Work as a part of all operators' time"),
        ("Smoothness index", metrics.smoothness_index, "Gaps to the takt over operators and variants, in takts"),
        (f"Classic smoothness index ({unit})", metrics.smoothness_classic, "0 when all operators have the same load"),
        ("Violations", violations, "Restrictions that the balance breaks"),
    ]
    if metrics.moves is not None:
        figures.append(("Moves", metrics.moves, "Tasks at another station or operator than today"))
    return figures


def _load_row(load: OperatorLoad, takt: float, crews: bool) -> tuple[Value, ...]:
    """Times are for one replica, so that every bar stands against the same takt line."""
    label = f"{load.station} {load.side}" if load.side else f"{load.station}.{load.operator}" if crews else load.station
    times = (
        sum(step.work for step in load.steps),
        sum(step.setup for step in load.steps) + load.closing_setup,
        sum(step.waiting for step in load.steps) + load.closing_wait,
        load.time,
        load.spread.peak,
    )
    shares = (round(time / load.replicas, 6) for time in times)
    return str(label), load.replicas, *shares, takt, load.time / load.replicas / takt, load.spread.peak_variant


def _chart(writer: Writer, loads: Sequence[OperatorLoad], unit: str) -> Any:
    def series(header: str) -> dict[str, Any]:
        column = _LOAD_HEADERS.index(header)
        values = ["Loads", 1, column, len(loads), column]
        return {"name": header, "categories": ["Loads", 1, 0, len(loads), 0], "values": values}

    bars = writer.book.add_chart({"type": "column", "subtype": "stacked"})
    for header, colour in _BARS.items():
        bars.add_series(series(header) | {"fill": {"color": colour}, "gap": 40})
    lines = writer.book.add_chart({"type": "line"})
    lines.add_series(series("Takt") | {"line": {"color": "#222222", "width": 1.5, "dash_type": "dash"}})
    if any(load.spread.peak > load.spread.low for load in loads):
        marker = {"type": "diamond", "size": 7, "fill": {"color": "#222222"}, "border": {"none": True}}
        lines.add_series(series("Peak") | {"line": {"none": True}, "marker": marker})
    bars.combine(lines)
    bars.set_title({"name": "Load by operator", "name_font": {"size": 12}})
    bars.set_x_axis({"name": "Station and operator"})
    bars.set_y_axis(
        {"name": f"Time ({unit})", "min": 0, "major_gridlines": {"visible": True, "line": {"color": "#E5E5E5"}}}
    )
    bars.set_legend({"position": "bottom"})
    bars.set_size({"width": min(max(820, 22 * len(loads)), 4000), "height": 400})
    return bars
