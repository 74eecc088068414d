"""The web application: routes, guards and pages put together."""

from typing import Any

from fastapi import FastAPI
from fastapi.middleware.gzip import GZipMiddleware
from fastapi.routing import APIRoute
from fastapi_offline import FastAPIOffline
from pydantic.alias_generators import to_camel

from taktline.api import (
    balances,
    examples,
    exports,
    health,
    imports,
    judging,
    lines,
    methods,
    orders,
    precedence,
    rebalancing,
    runs,
    scenarios,
    simulation,
    tasks,
    variants,
    what_if,
    workbench,
    workers,
)
from taktline.api.browser_app import BUILT, BrowserApp
from taktline.api.guards import BodyLimit, SiteGuard
from taktline.api.monitoring import measure_requests
from taktline.api.problems import MEDIA_TYPE, PROBLEM_RESPONSES, answer_with_problems
from taktline.api.service import Service

ROUTERS = (
    lines.router,
    tasks.router,
    variants.router,
    precedence.router,
    runs.router,
    judging.router,
    workbench.router,
    balances.router,
    methods.router,
    examples.router,
    imports.router,
    exports.router,
    what_if.router,
    rebalancing.router,
    orders.router,
    scenarios.router,
    simulation.router,
    workers.router,
)


def create_app(service: Service, *, loopback: bool = True) -> FastAPI:
    """The application for a service. `loopback` says that it listens on this machine only."""
    app = described_app()
    app.state.service = service
    app.router.default = BrowserApp(BUILT)
    answer_with_problems(app)
    app.add_middleware(BodyLimit, megabytes=service.settings.max_body_mb)
    app.add_middleware(GZipMiddleware, compresslevel=5)
    hosts = service.settings.host_names
    app.add_middleware(SiteGuard, hosts=hosts if hosts or loopback else None)
    measure_requests(app)
    return app


def described_app() -> FastAPI:
    """The routes alone, which is enough for the OpenAPI file."""
    app = FastAPIOffline(
        title="Taktline",
        summary="Store assembly lines, balance them and judge balances.",
        version="1",
        redoc_url=None,
        static_url="/docs/static",
        swagger_ui_parameters={"validatorUrl": None},  # It would call a public service.
        responses=PROBLEM_RESPONSES,
        generate_unique_id_function=_operation_id,
        separate_input_output_schemas=False,
    )
    app.include_router(health.router)
    for router in ROUTERS:
        app.include_router(router, prefix="/api/v1")
    describe = app.openapi
    app.openapi = lambda: _with_problem_type(describe())  # type: ignore[method-assign]
    return app


def _operation_id(route: APIRoute) -> str:
    return to_camel(route.name)


def _with_problem_type(description: dict[str, Any]) -> dict[str, Any]:
    """FastAPI gives an error the media type of its route's success."""
    problem = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    for operations in description["paths"].values():
        for operation in operations.values():
            for status in PROBLEM_RESPONSES:
                operation["responses"][status]["content"] = problem
    return description
