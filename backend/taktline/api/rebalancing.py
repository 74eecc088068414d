"""Routes for rebalancing."""

from taktline.api.bodies import resource

router = resource("rebalancing")
