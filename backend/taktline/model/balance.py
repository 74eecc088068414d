"""The balance document: which operator at which station does each task, and in what order."""

from typing import Annotated, Literal

from pydantic import Field

from taktline.model.fields import MAX_STATIONS, Document, HeadCount, Id, Takt

Leg = Literal["out", "return"]


class Step(Document):
    """One task at its place."""

    task: Id
    operator: HeadCount = 1
    leg: Leg = "out"


class BalanceStation(Document):
    """The steps of one station, in the order in which they are taken."""

    steps: list[Step] = []


class Balance(Document):
    """An assignment of tasks. Without a `takt` it is judged at the line's."""

    takt: Takt | None = None
    stations: Annotated[list[BalanceStation], Field(max_length=MAX_STATIONS)]
