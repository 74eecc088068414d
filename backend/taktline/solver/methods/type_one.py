"""What the methods that balance for a given takt have in common. Loads without numba."""

from pydantic import Field

from taktline.model.goal import GoalKind
from taktline.solver.method import Parameters

TYPE_ONE_GOALS: frozenset[GoalKind] = frozenset({"operators", "feasible", "takt"})
"""The goals that `type_two.pursue` reaches with such a method."""


class TypeOneParameters(Parameters):
    """The base of such a method's parameters."""

    takt_step: float = Field(
        0.01, ge=0, le=1, description="When the takt is sought: the part of its lower bound that each attempt adds."
    )
