"""Routes for the variants of a line and their demand."""

from typing import Annotated

from fastapi import Body
from pydantic import Field

from taktline.api.bodies import decode_json, parse_body, resource, shaped
from taktline.api.edits import Revised, Revision, RevisionQuery, open_edit, position_of, save, spliced
from taktline.api.service import Served, Service
from taktline.model import Fault, InputError, Variant
from taktline.model.fields import Document, Id
from taktline.model.line import Quantity
from taktline.store.records import StoredLine

router = resource("variants")
VariantBody = Annotated[bytes, Body(), shaped(Variant)]


class VariantList(Revised):
    """All variants of a line, in their order."""

    variants: list[Variant]


class VariantResource(Revised):
    """One variant of a line."""

    variant: Variant


class Demand(Document):
    """The demand of a line's variants."""

    revision: Revision
    demand: dict[Id, Quantity] = Field(description="By variant id.", examples=[{"base": 300, "lux": 100}])


DemandBody = Annotated[bytes, Body(), shaped(Demand)]


@router.get("/lines/{line_id}/variants")
def list_variants(service: Served, line_id: str) -> VariantList:
    """All variants."""
    stored = service.lines.get(line_id)
    return VariantList(revision=stored.revision, variants=stored.line.variants)


@router.put("/lines/{line_id}/variants")
def replace_variants(service: Served, line_id: str, body: Annotated[bytes, Body(), shaped(VariantList)]) -> VariantList:
    """Replace all variants. To change the tasks' times along with them, patch the line."""
    before, fields = open_edit(service, line_id, body, only="variants")
    stored = save(service, before, **fields)
    return VariantList(revision=stored.revision, variants=stored.line.variants)


@router.post("/lines/{line_id}/variants", status_code=201)
def add_variant(service: Served, line_id: str, revision: RevisionQuery, body: VariantBody) -> VariantResource:
    """Add a variant at the end."""
    before = service.lines.get(line_id, revision)
    stored = save(service, before, variants=[*before.line.variants, decode_json(body)])
    return VariantResource(revision=stored.revision, variant=stored.line.variants[-1])


@router.get("/lines/{line_id}/variants/{variant_id:path}")
def get_variant(service: Served, line_id: str, variant_id: str) -> VariantResource:
    """One variant."""
    stored = service.lines.get(line_id)
    variants = stored.line.variants
    return VariantResource(revision=stored.revision, variant=variants[position_of(variants, "variant", variant_id)])


@router.put("/lines/{line_id}/variants/{variant_id:path}")
def replace_variant(
    service: Served, line_id: str, variant_id: str, revision: RevisionQuery, body: VariantBody
) -> VariantResource:
    """Replace one variant."""
    before = service.lines.get(line_id, revision)
    position = position_of(before.line.variants, "variant", variant_id)
    stored = save(service, before, variants=spliced(before.line.variants, position, decode_json(body)))
    return VariantResource(revision=stored.revision, variant=stored.line.variants[position])


@router.delete("/lines/{line_id}/variants/{variant_id:path}")
def delete_variant(service: Served, line_id: str, variant_id: str, revision: RevisionQuery) -> Revised:
    """Remove a variant. While tasks have a time for it, this is refused with a fault for each."""
    before = service.lines.get(line_id, revision)
    variants = spliced(before.line.variants, position_of(before.line.variants, "variant", variant_id))
    return Revised(revision=save(service, before, variants=variants).revision)


@router.get("/lines/{line_id}/demand")
def get_demand(service: Served, line_id: str) -> Demand:
    """The demand of every variant."""
    return _demand(service.lines.get(line_id))


@router.put("/lines/{line_id}/demand")
def replace_demand(service: Served, line_id: str, body: DemandBody) -> Demand:
    """Set the demand of every variant."""
    return _set_demand(service, line_id, parse_body(Demand, body), complete=True)


@router.patch("/lines/{line_id}/demand")
def update_demand(service: Served, line_id: str, body: DemandBody) -> Demand:
    """Set the demand of some variants, and keep that of the others."""
    return _set_demand(service, line_id, parse_body(Demand, body), complete=False)


def _demand(stored: StoredLine) -> Demand:
    return Demand(revision=stored.revision, demand={variant.id: variant.demand for variant in stored.line.variants})


def _set_demand(service: Service, line_id: str, given: Demand, complete: bool) -> Demand:
    before = service.lines.get(line_id, given.revision)
    known = _demand(before).demand
    wrong = [(name, f'unknown variant "{name}"') for name in given.demand if name not in known]
    wrong += [(name, "missing") for name in known if complete and name not in given.demand]
    if wrong:
        raise InputError(Fault(f"demand, {name}", cause, ("demand", name)) for name, cause in wrong)
    demand = known | given.demand
    variants = [variant.model_copy(update={"demand": demand[variant.id]}) for variant in before.line.variants]
    return _demand(save(service, before, variants=variants))
