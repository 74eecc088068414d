"""The table, the summary and the CSV rows of a benchmark."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from benchmarks.trials import Trial
from taktline.model import Metrics
from taktline.model.fields import figure

_WIDTHS = {"lower": 9, "best": 9, "value": 9, "gap": 7, "bound": 9, "stations": 8, "status": 10, "found": 7, "time": 7}


def heading(name_width: int) -> str:
    return _row("instance", name_width, [*_WIDTHS])


def table_row(trial: Trial, name_width: int) -> str:
    result, reference = trial.result, trial.instance.reference
    cells = [
        *map(_cell, (reference.get("lower"), reference.get("best"), trial.value)),
        f"{trial.gap:+.2%}" if trial.gap else "",
        _cell(result.lower_bound),
        _cell(trial.counterpart("stations")),
        result.status,
        "-" if result.found_after is None else f"{result.found_after:.2f}",
        f"{result.seconds:.2f}",
    ]
    return _row(trial.instance.path.name, name_width, cells)


def csv_row(trial: Trial) -> dict[str, object]:
    result, reference = trial.result, trial.instance.reference
    return {
        "file": trial.instance.path.name,
        "lower": reference.get("lower"),
        "best": reference.get("best"),
        "value": trial.value,
        **result.model_dump(include={"status", "method", "seed", "lower_bound", "found_after", "seconds"}),
        "wall_seconds": round(trial.wall_seconds, 3),
        **{name: getattr(result.metrics, name, None) for name in Metrics.model_fields},
        "errors": "; ".join(trial.errors),
    }


def summary(bests: Sequence[Trial], runs: Sequence[Trial]) -> Iterator[str]:
    """Quality over the best run on each instance; times over all runs."""
    solved = [trial for trial in bests if trial.value is not None]
    yield f"balanced: {len(solved)} of {len(bests)}"
    for column, words in (("best", "at or below best"), ("lower", "at the lower bound")):
        if known := [trial for trial in bests if column in trial.instance.reference]:
            met = sum(trial.value is not None and trial.value <= trial.instance.reference[column] for trial in known)
            yield f"{words}: {met} of {len(known)}"
    if ties := [trial for trial in solved if trial.gap == 0 and "stations_at_best" in trial.instance.reference]:
        met = sum((t.counterpart("stations") or 0) <= t.instance.reference["stations_at_best"] for t in ties)
        yield f"at or below stations_at_best, where operators tie: {met} of {len(ties)}"
    if better := sum((trial.gap or 0) < 0 for trial in solved):
        yield f"below best: {better}"
    yield f"proven optimal: {sum(trial.result.status == 'optimal' for trial in bests)} of {len(bests)}"
    yield f"total: {figure(sum(trial.value or 0 for trial in solved))}"
    yield from _totals(solved)
    if gaps := [trial.gap for trial in solved if trial.gap is not None]:
        yield f"gap to best: mean {fmean(gaps):.3%}, largest {max(gaps):.3%}"
    seconds = [trial.result.seconds for trial in runs]
    yield f"found after: {sum(trial.result.found_after or 0 for trial in runs):.2f} s in total over {len(runs)} runs"
    longest_call = max(trial.wall_seconds for trial in runs)
    yield f"time of a run: mean {fmean(seconds):.2f} s, longest {max(seconds):.2f} s (whole call {longest_call:.2f} s)"


def _totals(solved: Sequence[Trial]) -> Iterator[str]:
    """For each reference column, both totals over the instances that have a value in it and a balance."""
    for column in dict.fromkeys(column for trial in solved for column in trial.instance.reference):
        trials = [trial for trial in solved if column in trial.instance.reference]
        ours = sum(trial.counterpart(column) or 0 for trial in trials)
        theirs = sum(trial.instance.reference[column] for trial in trials)
        change = f" ({ours / theirs - 1:+.2%})" if theirs else ""
        yield f"  against {column}: {figure(ours)} to {figure(theirs)}{change} on {len(trials)}"


def _row(name: str, name_width: int, cells: Sequence[str]) -> str:
    padded = (cell.rjust(width) for cell, width in zip(cells, _WIDTHS.values(), strict=True))
    return " ".join([name.ljust(name_width), *padded])


def _cell(number: float | None) -> str:
    return "-" if number is None else figure(round(number, 3))
