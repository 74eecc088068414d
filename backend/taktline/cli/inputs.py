"""From flags and files to documents."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from taktline.cli.terminal import tell
from taktline.formats import ImportOptions, read_path
from taktline.model import Fault, InputError, Line, Request, parse
from taktline.model.line import Layout

FilesArgument = Annotated[
    list[Path], typer.Argument(metavar="FILE...", help="Lines, in any format that Taktline reads.")
]
TaktFlag = Annotated[
    float | None, typer.Option(metavar="T", help="Find the fewest operators for it. By default the line's takt.")
]
OperatorsFlag = Annotated[
    str | None,
    typer.Option(
        metavar="N|N-M",
        help="Find the shortest takt for N; with --takt, any balance within both; in a range, the best efficiency.",
    ),
]
LayoutFlag = Annotated[
    Layout | None, typer.Option(metavar="NAME", help="Instead of the line's own: straight, u, sided or multi_manned.")
]
TimeLimitFlag = Annotated[float, typer.Option(metavar="SECONDS", help="The longest that a search may take.")]
ThreadsFlag = Annotated[int | None, typer.Option(metavar="N", help="By default all cores.")]
MethodFlag = Annotated[str, typer.Option(metavar="NAME", help="One of `taktline methods`.")]
SetFlag = Annotated[
    list[str] | None, typer.Option("--set", metavar="NAME=VALUE", help="A parameter of the method. May be repeated.")
]
ThenFlag = Annotated[
    str | None,
    typer.Option(
        metavar="A,B|none",
        help="Further goals, the most important first: stations, smoothness, skills, equipment, preferences, "
        "work_time, smoothness_index, moves. By default stations, preferences, smoothness; with --from, moves first.",
    ),
]


def read_line(path: Path, options: ImportOptions) -> Line:
    """Read a line, and say on standard error what was assumed and left out."""
    with faults_in(path):
        reading = read_path(path, options)
    for assumption in reading.assumptions:
        tell(f"note: {path}: {assumption}")
    for row in reading.left_out:
        tell(f"note: {path}: left out {row}")
    return reading.line


@contextmanager
def faults_in(path: Path) -> Iterator[None]:
    """Put a file's name before the places of the faults that are raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(Fault(str(path), str(fault), fault.path) for fault in error.faults) from None


def request_from(*, then: str | None = None, settings: Iterable[str] | None = None, **flags: Any) -> Request:
    """The request that some flags make. Faults are placed at the flags."""
    fields = {name: value for name, value in flags.items() if value is not None}
    if then is not None:
        fields["then"] = [] if then.strip() == "none" else [goal.strip() for goal in then.split(",")]
    pairs = [setting.partition("=") for setting in settings or ()]
    faults = [Fault("--set", f'must be NAME=VALUE, not "{"".join(pair)}"') for pair in pairs if not all(pair)]
    fields["parameters"] = {name.strip(): flag_value(text) for name, _, text in pairs if name}
    try:
        request = parse(Request, fields)
    except InputError as error:
        faults += [Fault(_flag(str(fault.path[0])), fault.message) for fault in error.faults]
    if faults:
        raise InputError(faults)
    return request


def _flag(field: str) -> str:
    return "--set" if field == "parameters" else f"--{field.replace('_', '-')}"


def flag_value(text: str) -> Any:
    """A parameter's value: JSON, or else the text itself."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text
