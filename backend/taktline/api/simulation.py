"""Routes for simulation."""

from taktline.api.bodies import resource

router = resource("simulation")
