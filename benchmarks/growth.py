"""How the time to a first balance grows with tasks and variants: `python -m benchmarks.growth`."""

import time
from statistics import median

import taktline
from benchmarks.generated import Document, planted, with_variants, with_zones
from benchmarks.machine import hardware, peak_megabytes
from taktline.solver.run import warm_up

_LIMIT = 3.0


def first_balance(document: Document) -> tuple[float, float]:
    """The median of three times to a first balance, and by how much a whole call overruns its time limit."""
    line, firsts = taktline.parse(taktline.Line, document), []
    for seed in range(3):
        result = taktline.solve(line, operators=len(line.tasks), takt=line.takt, then=[], threads=2, seed=seed)
        firsts.append(result.trace[0].seconds)
    started = time.perf_counter()
    taktline.solve(line, threads=2, time_limit=_LIMIT)
    return median(firsts), time.perf_counter() - started - _LIMIT


def main() -> None:
    """Print a row for each pair of lines, of which the second is ten times the first."""
    warm_up()
    small, large = (planted(stations, 5, 0, idle=20) for stations in (200, 2000))
    pairs = {
        "1,000 to 10,000 tasks, plain": (small, large),
        "the same, multi-manned, 10 variants": [with_zones(with_variants(line, 10, 0), 0) for line in (small, large)],
        "100 to 1,000 variants, straight": [with_variants(small, variants, 0) for variants in (100, 1000)],
        "the same, multi-manned": [with_zones(with_variants(small, variants, 0), 0) for variants in (100, 1000)],
    }
    for name, documents in pairs.items():
        (before, _), (after, overrun) = map(first_balance, documents)
        print(f"{name:36} {before:6.3f} s {after:6.3f} s {after / before:5.1f} times; past the limit {overrun:.2f} s")
    print(f"{hardware()}\npeak memory: {peak_megabytes():.0f} MB")


if __name__ == "__main__":
    main()
