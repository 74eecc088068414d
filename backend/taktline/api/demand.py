"""Routes for the demand of a line's variants."""

from typing import Annotated

from fastapi import Body
from pydantic import Field

from taktline.api.access import Author
from taktline.api.bodies import parse_body, resource, shaped
from taktline.api.edits import Revision, save
from taktline.api.service import Served, Service
from taktline.model import Fault, InputError
from taktline.model.fields import Document, Id
from taktline.model.line import Quantity
from taktline.store.records import StoredLine

router = resource("demand")


class Demand(Document):
    """The demand of a line's variants."""

    revision: Revision
    demand: dict[Id, Quantity] = Field(description="By variant id.", examples=[{"base": 300, "lux": 100}])


DemandBody = Annotated[bytes, Body(), shaped(Demand)]


@router.get("/lines/{line_id}/demand")
def get_demand(service: Served, line_id: str) -> Demand:
    """The demand of every variant."""
    return _demand(service.lines.get(line_id))


@router.put("/lines/{line_id}/demand")
def replace_demand(service: Served, author: Author, line_id: str, body: DemandBody) -> Demand:
    """Set the demand of every variant."""
    return _set_demand(service, author, line_id, parse_body(Demand, body), complete=True)


@router.patch("/lines/{line_id}/demand")
def update_demand(service: Served, author: Author, line_id: str, body: DemandBody) -> Demand:
    """Set the demand of some variants, and keep that of the others."""
    return _set_demand(service, author, line_id, parse_body(Demand, body), complete=False)


def _demand(stored: StoredLine) -> Demand:
    return Demand(revision=stored.revision, demand={variant.id: variant.demand for variant in stored.line.variants})


def _set_demand(service: Service, author: str | None, line_id: str, given: Demand, complete: bool) -> Demand:
    before = service.lines.get(line_id, given.revision)
    known = _demand(before).demand
    wrong = [(name, f'unknown variant "{name}"') for name in given.demand if name not in known]
    wrong += [(name, "missing") for name in known if complete and name not in given.demand]
    if wrong:
        raise InputError(Fault(f"demand, {name}", cause, ("demand", name)) for name, cause in wrong)
    demand = known | given.demand
    variants = [variant.model_copy(update={"demand": demand[variant.id]}) for variant in before.line.variants]
    return _demand(save(service, before, author, variants=variants))
