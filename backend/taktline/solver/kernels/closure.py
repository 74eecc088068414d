"""Who follows whom, directly or not."""

import numpy as np

from taktline.solver.jit import Floats, Ints, IntTable, Lists, kernel


@kernel
def follows(followers: IntTable, task: int, other: int) -> bool:
    """Whether `other` must come after `task`. A row of `followers` is a bit set."""
    return (followers[task, other >> 6] >> (other & 63)) & 1 == 1


@kernel
def _close(
    successors: Lists, backwards: Ints, times: Floats, followers: IntTable, weight: Floats, path: Floats
) -> None:
    for task in backwards:
        for successor in successors[task]:
            followers[task, successor >> 6] |= 1 << (successor & 63)
            path[task] = max(path[task], path[successor])
            for word in range(followers.shape[1]):
                followers[task, word] |= followers[successor, word]
        path[task] += times[task]
        total = times[task]
        for word in range(followers.shape[1]):
            bits = followers[task, word]
            if bits:
                for bit in range(min(64, len(times) - 64 * word)):
                    total += times[64 * word + bit] * ((bits >> bit) & 1)
        weight[task] = total


class Closure:
    """A precedence graph's followers, and for each task its positional weight and the longest path from its start."""

    def __init__(self, successors: Lists, rank: Ints, times: Floats) -> None:
        count = len(times)
        self.followers: IntTable = np.zeros((count, (count + 63) // 64), dtype=np.int64)
        self.weight: Floats = np.zeros(count)
        self.path: Floats = np.zeros(count)
        _close(successors, np.argsort(-rank), times, self.followers, self.weight, self.path)

    def table(self) -> np.typing.NDArray[np.bool_]:
        """[task, other]: whether `other` follows `task`. Takes a byte for each pair."""
        octets = self.followers.astype("<i8").view(np.uint8)
        return np.unpackbits(octets, axis=1, count=len(self.weight), bitorder="little").astype(np.bool_)
