"""Balance a line at one takt and rebalance it to another: the operators, the moves and the time that takes."""

import time
from pathlib import Path
from typing import Annotated

import typer

from benchmarks.machine import hardware, peak_megabytes
from taktline import evaluate, read, solve
from taktline.analysis.rebalancing import rebalance
from taktline.model.request import DEFAULT_THEN


def main(
    file: Annotated[Path, typer.Argument(help="The line, such as P148_470_BARTHOL.alb of Scholl's set.")],
    before: Annotated[float, typer.Option(help="The takt of today's balance.")] = 470,
    after: Annotated[float, typer.Option(help="The takt to rebalance to.")] = 450,
    time_limit: Annotated[float, typer.Option(help="Seconds for the whole trade.")] = 9.5,
    seeds: Annotated[int, typer.Option(min=1, help="Each gives a starting balance of its own.")] = 3,
    threads: Annotated[int, typer.Option(min=1)] = 2,
    smooth: Annotated[bool, typer.Option(help="Start from a balance with the default further goals, or none.")] = True,
) -> None:
    """Print the trade between operators and moves for each seed. The fewest possible moves depend on the start."""
    line = read(file)
    print(f"{file.name}, from a takt of {before:g} to {after:g}, {threads} threads\n{hardware()}", flush=True)
    for seed in range(seeds):
        today = solve(
            line,
            takt=before,
            then=DEFAULT_THEN if smooth else [],
            time_limit=min(time_limit, 2),
            seed=seed,
            threads=threads,
        )
        rebalance(line, today.balance, takt=after, time_limit=0.1, threads=threads)  # Loads the kernels.
        started = time.perf_counter()
        [trade] = rebalance(line, today.balance, takt=after, time_limit=time_limit, seed=seed, threads=threads).trades
        seconds = time.perf_counter() - started
        if any(evaluate(line, one.balance).violations for one in trade.proposals):
            raise SystemExit("A proposal does not hold.")
        found = "; ".join(f"{one.operators} operators, {one.moves} moves" for one in trade.proposals)
        print(f"seed {seed}: from {trade.today.operators} operators to {found or 'nothing'}, in {seconds:.1f} s")
    print(f"peak memory: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    typer.run(main)
