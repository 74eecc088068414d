"""Routes for simulation."""

from taktline.analysis.simulation import ANALYSIS
from taktline.api.analyses import add_analysis_routes
from taktline.api.bodies import resource

router = resource("simulation")
add_analysis_routes(router, "simulations", ANALYSIS)
