"""What the headroom of a balance says."""

from typing import Literal

from pydantic import BaseModel, Field

Limit = Literal["mean", "peak", "replicas"]


class OperatorRoom(BaseModel):
    """How short a takt one operator can keep."""

    station: int
    operator: int
    name: str
    replicas: int
    mean: float
    peak: float
    peak_variant: str
    shortest_takt: float
    limited_by: Limit = Field(description="`replicas`: at a shorter takt, their longest task calls for another one.")


class OverloadRoom(BaseModel):
    """The shortest takt under `average` capacity with one `max_overload`."""

    max_overload: float
    shortest_takt: float
    spare: float
    first: OperatorRoom = Field(description="Who gives way first.")


class MixShift(BaseModel):
    """How far one share of the demand can move. Within it and within the rest, the variants keep their proportions."""

    kind: Literal["variant", "option"]
    name: str
    share: float = Field(description="The variant's share of the demand today, or the option's take rate.")
    rising: bool
    limit: float = Field(description="The last share at which the balance holds.")
    station: int
    operator: int
    operator_name: str


class Headroom(BaseModel):
    """What a balance can take without a task being moved."""

    takt: float
    holds: bool = Field(description="Whether no one is overloaded at that takt.")
    other_violations: int = Field(description="Violations that no takt cures, such as unplaced tasks.")
    shortest_takt: float
    spare: float = Field(description="The part by which the takt can fall. Below 0 it must rise.")
    more_output: float = Field(description="The part by which output rises at the shortest takt.")
    operators: list[OperatorRoom] = Field(description="In the order in which they give way.")
    overloads: list[OverloadRoom] = Field(description="By rising overload.")
    mix_shifts: list[MixShift] = Field(description="The smallest shifts that overload someone, the smallest first.")
    breaking_shifts: int = Field(description="How many there are in all.")
    tried_shifts: int = Field(description="0 with one variant, under `each` capacity, or if the balance does not hold.")
