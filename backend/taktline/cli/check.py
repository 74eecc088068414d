"""`taktline check`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from taktline.cli.corrections import corrected
from taktline.cli.inputs import LayoutFlag, faults_in, read_line, request_from
from taktline.cli.terminal import DONE, NOT_FEASIBLE, plain
from taktline.formats import ImportOptions, read_balance
from taktline.model import Balance, Fault, InputError, Line
from taktline.model.parsing import in_layout


@corrected
def check(
    line_file: Annotated[Path, typer.Argument(metavar="LINE", help="A line, in any format that Taktline reads.")],
    balance_file: Annotated[
        Path, typer.Argument(metavar="BALANCE", help="A balance document, or a result from `solve --json`.")
    ],
    takt: Annotated[float | None, typer.Option(metavar="T", help="Judge at this takt, not the balance's own.")] = None,
    layout: LayoutFlag = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print violations, metrics and times as JSON.")] = False,
    *,
    options: ImportOptions,
) -> None:
    """Judge a balance: its violations, its metrics and every operator's time."""
    from taktline.cli.display import counted, show_balance
    from taktline.evaluation import Judge

    takt = request_from(takt=takt).takt
    line, balance = read_both(line_file, balance_file, options)
    with faults_in(line_file):
        judge = Judge(in_layout(line, layout))
    if takt is not None:
        balance = balance.model_copy(update={"takt": takt})
    with faults_in(balance_file):
        evaluation = judge.evaluate(balance)

    violations = evaluation.violations
    if as_json:
        print(json.dumps(evaluation.model_dump(mode="json")))
    else:
        show_balance(judge, balance, evaluation.metrics)
        print(f"{counted(len(violations), 'violation')}:" if violations else "No violations.")
        for violation in violations:
            print(plain(f"  {violation.kind}: {violation.message}"))
    raise typer.Exit(NOT_FEASIBLE if violations else DONE)


def read_both(line_file: Path, balance_file: Path, options: ImportOptions) -> tuple[Line, Balance]:
    """A line and a balance, or the faults of both files."""
    faults: list[Fault] = []
    try:
        line = read_line(line_file, options)
    except InputError as error:
        faults += error.faults
    try:
        with faults_in(balance_file):
            balance = read_balance(balance_file)
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(faults)
    return line, balance
