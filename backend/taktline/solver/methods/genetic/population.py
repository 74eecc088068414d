"""A population, and the ways to pick parents and survivors from it."""

from dataclasses import dataclass

import numpy as np

from taktline.solver.jit import Floats, Ints, IntTable


@dataclass(frozen=True)
class Population:
    """A chromosome in each row. Lower costs are better; an individual that was never decoded costs infinity."""

    genes: IntTable
    costs: Floats

    def joined(self, other: "Population") -> "Population":
        """These individuals, and then the other's."""
        return Population(np.concatenate([self.genes, other.genes]), np.concatenate([self.costs, other.costs]))

    def fittest(self, count: int) -> "Population":
        """The best individuals, in their order. Of equals, the first stays."""
        kept = np.argsort(self.costs, kind="stable")[:count]
        return Population(self.genes[kept], self.costs[kept])

    def has_unique(self, count: int) -> bool:
        """Whether that many of the chromosomes differ."""
        seen: set[bytes] = set()
        for chromosome in self.genes:
            seen.add(chromosome.tobytes())
            if len(seen) >= count:
                return True
        return False


class Record:
    """The lowest cost so far, and the generations since it fell."""

    def __init__(self) -> None:
        self.cost, self.age = np.inf, 0

    def beaten_by(self, costs: Floats) -> bool:
        """Note a generation."""
        lowest = costs.min()
        beaten = bool(lowest < self.cost)
        self.cost, self.age = (lowest, 0) if beaten else (self.cost, self.age + 1)
        return beaten


def tournament_winners(random: np.random.Generator, ranking: Ints, size: int, count: int) -> Ints:
    """The best of each of `count` tournaments among `size` individuals, drawn with replacement from the ranked ones."""
    return ranking[random.integers(len(ranking), size=(size, count)).min(axis=0)]


def tournament_finalists(random: np.random.Generator, costs: Floats, size: int, count: int) -> IntTable:
    """[tournament, 2]: the best two of each of `count` tournaments among `size` different individuals."""
    entrants = random.permuted(np.tile(np.arange(len(costs)), (count, 1)), axis=1)[:, :size]
    return np.argsort(costs, kind="stable")[np.sort(entrants, axis=1)[:, :2]]


def roulette(random: np.random.Generator, fitness: Floats, count: int) -> IntTable:
    """[couple, 2]: parents drawn in proportion to their fitness. One below 0 counts as 0, unless all are."""
    wheel = np.cumsum(np.maximum(fitness, 0) if fitness.max() > 0 else 1 / (1 + fitness.max() - fitness))
    return wheel[:-1].searchsorted(random.random((count, 2)) * wheel[-1], side="right")
