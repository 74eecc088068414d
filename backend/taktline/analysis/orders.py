"""A precedence graph from orders of work that are known to be possible."""

from collections import Counter
from collections.abc import Iterator, Sequence

from pydantic import BaseModel, Field

from taktline.model import Fault, InputError
from taktline.model.faults import listed

MAX_ARCS = 200_000


class DerivedGraph(BaseModel):
    """The precedence that all the orders agree on."""

    after: dict[str, list[str]] = Field(description="Every task's direct predecessors; no arc follows from others.")
    order_strength: float = Field(description="The part of all pairs of tasks whose order is fixed.")


def derive_precedence(tasks: Sequence[str], orders: Sequence[Sequence[str]]) -> DerivedGraph:
    """The graph in which one task precedes another only if it does so in every order.

    Every true constraint holds in every order that works, so the graph has them all, and allows nothing impossible.
    """
    if faults := list(_faults(tasks, orders)):
        raise InputError(faults)
    first = orders[0]
    earlier = _always_earlier(orders)
    after: dict[str, list[str]] = {}
    arcs = 0
    for task, open_ones in zip(first, earlier, strict=True):
        direct = []
        while open_ones:
            latest = open_ones.bit_length() - 1  # Nothing that is left lies between it and the task.
            direct.append(first[latest])
            open_ones &= ~(earlier[latest] | 1 << latest)
        after[task] = direct[::-1]
        if (arcs := arcs + len(direct)) > MAX_ARCS:
            raise InputError.of_field("orders", f"they give more than {MAX_ARCS} arcs")
    pairs = len(first) * (len(first) - 1) // 2
    return DerivedGraph(after=after, order_strength=sum(map(int.bit_count, earlier)) / pairs if pairs else 0)


def _always_earlier(orders: Sequence[Sequence[str]]) -> list[int]:
    """For each task, the set of those before it in every order. Tasks and bits are numbered by the first order."""
    number = {task: position for position, task in enumerate(orders[0])}
    earlier = [-1] * len(number)
    for order in orders:
        done = 0
        for task in order:
            earlier[number[task]] &= done
            done |= 1 << number[task]
    return earlier


def _faults(tasks: Sequence[str], orders: Sequence[Sequence[str]]) -> Iterator[Fault]:
    if not orders:
        yield Fault("orders", "at least one order is needed", ("orders",))
    known = dict.fromkeys(tasks)
    for index, order in enumerate(orders):
        counts = Counter(order)
        for words, names in (
            ("has {}, which the line does not", [task for task in counts if task not in known]),
            ("names {} more than once", [task for task, count in counts.items() if count > 1]),
            ("lacks {}", [task for task in known if task not in counts]),
        ):
            if names:
                yield Fault(f"order {index + 1}", words.format(listed(f'"{n}"' for n in names)), ("orders", index))
