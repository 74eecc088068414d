"""Routes for scenarios."""

from taktline.api.bodies import resource

router = resource("scenarios")
