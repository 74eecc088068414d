"""Routes for variants from orders, and task packages."""

from taktline.api.bodies import resource

router = resource("orders")
