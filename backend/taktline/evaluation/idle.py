"""Simaria's measures of how idle time is spread: between operators (Bb) and within each, over the variants (Bw).

Her workstation is an operator here, replicas counted once. An overload is no idle time rather than a negative one,
which keeps both measures between 0 and 1 under `average` capacity too.
"""

import numpy as np

from taktline.evaluation.tables import Reals
from taktline.evaluation.timing import Legs, Timing

_NOISE = 1e-3
"""Ticks. A mean that fills the takt may leave this much through rounding."""


def idle_balances(timing: Timing, available: Reals, shares: Reals) -> tuple[float, float]:
    """Bb and Bw: equations 4.17 and 4.18, or 5.15 and 5.17 on a U line. `available` is R x takt by operator."""
    if timing.legs:
        cases = len(shares) ** 2
        idle, squares = _over_pairs(timing.legs, available)
    else:
        cases = len(shares)
        spare = available[:, None] - timing.time
        weighted = np.where(spare > _NOISE, spare, 0) * shares
        idle, squares = weighted.sum(axis=1), (weighted**2).sum(axis=1)
    has_idle = idle > 0
    if not has_idle.any():
        return 0.0, 0.0
    between = _unevenness(np.array([(idle**2).sum() / idle.sum() ** 2]), len(idle))
    within = _unevenness(squares[has_idle] / idle[has_idle] ** 2, cases) / len(idle)
    return between, within


def _unevenness(squared_parts: Reals, parts: int) -> float:
    """The sum of n / (n - 1) x sum((p - 1 / n)^2), from the sums of p^2 over n parts p that add up to 1."""
    return max(0.0, float((parts * squared_parts - 1).sum()) / (parts - 1)) if parts > 1 else 0.0


def _over_pairs(legs: Legs, available: Reals) -> tuple[Reals, Reals]:
    """The sums of q x s and of its square over all M^2 pairs of variants, with q = 1 / M^2, without forming them."""
    count = legs.out.shape[1]
    least_back = legs.back.min(axis=1, keepdims=True)  # Taken off both terms, so that no large squares cancel.
    room = (available[:, None] - legs.out - least_back).astype(np.float64)
    back = np.sort(legs.back - least_back, axis=1).astype(np.float64)
    # A variant on the way out leaves idle time with those on the return leg that take less than its room.
    fitting = np.array([row.searchsorted(limits) for row, limits in zip(back, room, strict=True)], dtype=np.intp)
    fitting = fitting.reshape(room.shape)
    sums, square_sums = (
        np.take_along_axis(np.pad(powers, ((0, 0), (1, 0))).cumsum(axis=1), fitting, axis=1)
        for powers in (back, back**2)
    )
    idle = (fitting * room - sums).sum(axis=1)
    squares = (fitting * room**2 - 2 * room * sums + square_sums).sum(axis=1)
    return idle / count**2, squares / count**4
