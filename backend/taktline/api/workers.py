"""Routes for the workers."""

from taktline.api.bodies import resource

router = resource("workers")
