"""Run a folder of instances against its reference values: `python -m benchmarks.run FOLDER`."""

import csv
import multiprocessing
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from benchmarks import report
from benchmarks.instances import Instance, instances_in
from benchmarks.machine import hardware, peak_megabytes
from benchmarks.trials import Trial, run_trial
from taktline.cli.flags import LayoutFlag, MethodFlag, SetFlag, ThenFlag, ThreadsFlag, TimeLimitFlag, request_from
from taktline.cli.inputs import faults_in
from taktline.cli.terminal import BAD_INPUT, refuse, tell
from taktline.evaluation import Judge
from taktline.formats import read
from taktline.model import InputError, Request
from taktline.model.request import DEFAULT_TIME_LIMIT
from taktline.solver.registry import check_request

WRONG = 1


def main(
    folder: Annotated[Path, typer.Argument(help="Instances, and their reference.csv if there is one.")],
    layout: LayoutFlag = None,
    method: MethodFlag = "auto",
    settings: SetFlag = None,
    then: ThenFlag = None,
    time_limit: TimeLimitFlag = DEFAULT_TIME_LIMIT,
    threads: ThreadsFlag = None,
    seeds: Annotated[int, typer.Option(min=1, metavar="N", help="Keep the best of seeds 0 to N-1.")] = 1,
    only: Annotated[list[str] | None, typer.Option(metavar="GLOB", help="Only these files. May be repeated.")] = None,
    having: Annotated[str | None, typer.Option(metavar="COLUMN", help="Only files with a value there.")] = None,
    every: Annotated[int, typer.Option(min=1, metavar="K", help="Only every K-th file.")] = 1,
    until_best: Annotated[
        bool, typer.Option("--until-best", help="Save time: cancel a run once it is as good as the best known.")
    ] = False,
    csv_file: Annotated[
        typer.FileTextWrite | None, typer.Option("--csv", metavar="OUT", lazy=False, help="Write a row for each run.")
    ] = None,
) -> None:
    """Solve every instance, judge every balance again, and compare. Exits with 1 if a result is wrong."""
    try:
        request = request_from(
            layout=layout, method=method, settings=settings, then=then, time_limit=time_limit, threads=threads
        )
        instances = instances_in(folder, layout, only=only or (), having=having, every=every)
    except InputError as error:
        refuse(error)
        raise typer.Exit(BAD_INPUT) from None

    _warm_cache(instances[0], request)
    width = max(len("instance"), *(len(instance.path.name) for instance in instances))
    print(report.heading(width))
    bests: list[Trial] = []
    runs: list[Trial] = []
    for instance in instances:
        try:
            with faults_in(Path(instance.path.name)):
                trials = _trials(instance, request, seeds, until_best=until_best)
        except InputError as error:
            refuse(error)
            continue
        bests.append(min(trials, key=lambda trial: trial.rank(request.then)))
        print(report.table_row(bests[-1], width), *_errors(trials), sep="\n", flush=True)
        if csv_file is not None:
            _write_rows(csv_file, trials, with_header=not runs)
        runs += trials

    print(f"\n{folder.resolve().name}: {_conditions(request, seeds)}\n{hardware()}")
    if runs:
        print(*report.summary(bests, runs), f"peak memory: {peak_megabytes():.0f} MB", sep="\n")
    if refused := len(instances) - len(bests):
        print(f"NOT RUN: {refused} of {len(instances)} instances were refused")
    if errors := _errors(runs):
        print(*errors, sep="\n")
    raise typer.Exit(WRONG if errors else BAD_INPUT if refused else 0)


def _trials(instance: Instance, request: Request, seeds: int, *, until_best: bool = False) -> list[Trial]:
    order = check_request(read(instance.path), request)
    judge = Judge(order.line)
    requests = [request.model_copy(update={"seed": seed}) for seed in range(seeds)]
    return [run_trial(instance, judge, order.goal, each, until_best=until_best) for each in requests]


def _warm_cache(instance: Instance, request: Request) -> None:
    """Compile in another process, so that the compiler's memory is not counted, then load the kernels here."""
    tell("Warming the kernel cache.")
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        pool.submit(_rehearse, instance, request).result()
    _rehearse(instance, request)


def _rehearse(instance: Instance, request: Request) -> None:
    from taktline.solver.run import warm_up

    warm_up()
    with suppress(InputError):  # The real run will say it.
        _trials(instance, request.model_copy(update={"time_limit": min(request.time_limit, 0.3)}), 1)


def _errors(trials: Sequence[Trial]) -> list[str]:
    return [f"WRONG: {t.instance.path.name}, seed {t.result.seed}: {error}" for t in trials for error in t.errors]


def _write_rows(file: typer.FileTextWrite, trials: Sequence[Trial], *, with_header: bool) -> None:
    rows = [report.csv_row(trial) for trial in trials]
    writer = csv.DictWriter(file, [*rows[0]], lineterminator="\n")
    if with_header:
        writer.writeheader()
    writer.writerows(rows)
    file.flush()


def _conditions(request: Request, seeds: int) -> str:
    settings = "".join(f" {name}={value}" for name, value in request.parameters.items())
    return (
        f"{request.method}{settings}, layout {request.layout or 'as given'}, then {','.join(request.then) or 'none'}, "
        f"at most {request.time_limit:g} s a run, threads {request.threads or 'one a core'}, "
        + ("seed 0" if seeds == 1 else f"best of seeds 0 to {seeds - 1}")
    )


app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
app.command()(main)

if __name__ == "__main__":
    app()
