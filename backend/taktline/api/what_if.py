"""Routes for takt sweeps, headroom and the cost of restrictions."""

from taktline.api.bodies import resource

router = resource("what if")
