"""What the judge tells someone who moves tasks by hand: where they may go, and why they are where they are."""

from pydantic import BaseModel, Field

from taktline.model.balance import Leg


class Position(BaseModel):
    """A gap between an operator's steps. Both numbers count from 0, with the moved tasks taken out."""

    index: int = Field(description="How many of this operator's steps on this leg come before it.")
    position: int = Field(description="Where to insert the tasks among all steps of the station.")
    after: float | None = Field(description="The operator's time with them there; null if ruled out without timing.")
    reason: str | None = Field(description="What they would break there; null if nothing.")


class Destination(BaseModel):
    """An operator and a leg that tasks could be moved to. `after` and `reason` are those of its best position."""

    station: int
    operator: int
    leg: Leg
    before: float = Field(description="The operator's time now.")
    without: float = Field(description="The operator's time once the tasks are taken out of the balance.")
    after: float
    reason: str | None = Field(description="Why no position is legal; null if one is.")
    positions: list[Position] = Field(description="Every gap, or just one where precedence rules out the whole leg.")


class Destinations(BaseModel):
    """Where some tasks may go as one block. The last station is a new one, after the end of the balance."""

    tasks: list[str] = Field(description="The tasks in the order in which they are to be inserted.")
    left_behind: list[str] = Field(description="The overloads that taking them out causes, as when a replica goes.")
    places: list[Destination]


class Neighbour(BaseModel):
    """A direct predecessor or successor. One that is not placed has no station."""

    task: str
    station: int | None
    leg: Leg | None
    holds: bool


class Condition(BaseModel):
    """A rule or a requirement on a task, as a sentence."""

    message: str
    holds: bool


class Obstacle(BaseModel):
    """What keeps a task out of a station."""

    station: int
    message: str


class Reasons(BaseModel):
    """Why a task is where it is, while all other tasks stay where they are."""

    task: str
    station: int | None
    predecessors: list[Neighbour]
    successors: list[Neighbour]
    conditions: list[Condition]
    reachable: list[int] = Field(description="The stations that its predecessors and successors leave it.")
    open: list[int] = Field(description="Those of them where it would break nothing.")
    obstacles: list[Obstacle] = Field(description="For the stations on either side of it, unless they are open.")
