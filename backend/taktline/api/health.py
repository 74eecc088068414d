"""The route that monitors ask."""

from typing import Literal

from pydantic import BaseModel
from sqlalchemy import select

from taktline.api.bodies import resource
from taktline.api.service import Served

router = resource("health")


class Health(BaseModel):
    """The server is up."""

    status: Literal["ok"]


@router.get("/healthz")
def get_health(service: Served) -> Health:
    """Answers 200 while the server can reach its database, and 503 otherwise."""
    with service.database.reading() as session:
        session.execute(select(1))
    return Health(status="ok")
