"""What the two algorithms that shorten the takt of a given number of stations share."""

from dataclasses import replace

from taktline.solver.draft import Draft
from taktline.solver.session import Search


def shortest_wanted(search: Search) -> int:
    """No shorter takt is of use: the lower bound, or for type F the takt that was asked for."""
    return search.takt or search.lower


def offer(search: Search, draft: Draft) -> None:
    """For type F, at the takt that was asked for, so that a balance that needs a longer one is a near miss."""
    search.offer(replace(draft, takt=search.takt or draft.takt))


def is_open(search: Search) -> bool:
    """Whether the run goes on, and a shorter takt is still of use."""
    return search.running() and (search.best is None or search.best.draft.takt > shortest_wanted(search))
