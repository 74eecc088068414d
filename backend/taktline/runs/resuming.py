"""Making one run of several attempts."""

from taktline.model import Request, Result

SHORTEST_ATTEMPT = 1.0
"""Seconds that a resumed run gets at the least, so that it can answer."""


def remaining(request: Request, earlier: Result | None) -> Request:
    """A request with the time that earlier attempts have left of its limit."""
    if earlier is None:
        return request
    left = max(request.time_limit - earlier.seconds, min(request.time_limit, SHORTEST_ATTEMPT))
    return request.model_copy(update={"time_limit": left})


def continued(earlier: Result | None, later: Result) -> Result:
    """An attempt's result on the clock of the whole run. It never gives up a balance that was found before."""
    if earlier is None:
        return later
    spent = earlier.seconds
    seconds = round(spent + later.seconds, 6)
    if later.balance is None and earlier.balance is not None:
        return earlier.model_copy(update={"seconds": seconds})
    trace = [point.model_copy(update={"seconds": round(spent + point.seconds, 6)}) for point in later.trace]
    found_after = None if later.found_after is None else round(spent + later.found_after, 6)
    if earlier.balance is not None and _first_goal(earlier) == _first_goal(later):
        found_after = earlier.found_after
    return later.model_copy(update={"seconds": seconds, "found_after": found_after, "trace": earlier.trace + trace})


def _first_goal(result: Result) -> tuple[int | None, float | None]:
    return result.metrics.operators if result.metrics else None, result.balance.takt if result.balance else None
