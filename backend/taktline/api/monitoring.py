"""Prometheus metrics."""

from fastapi import FastAPI


def measure_requests(app: FastAPI) -> None:
    """Count and time the requests."""
