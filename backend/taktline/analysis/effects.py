"""Main effects, and how much of them may be noise.

A *block* is one line with one seed, at every corner. Each block gives an effect of its own, in which the line, the
seed and all interactions cancel; the scatter of those between the seeds of a line gives the standard error.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, Field

CONFIDENCE = 0.95
_DECIMALS = 9

Blocks = NDArray[np.float64]
"""[block, corner]: the responses on one line."""


class Effect(BaseModel):
    """What raising one parameter from its low to its high level does to one response."""

    parameter: str
    at_low: float = Field(description="The mean response at the low level.")
    at_high: float
    effect: float = Field(description="`at_high` less `at_low`.")
    standard_error: float | None = Field(description="None unless every line has two complete replications.")
    margin: float | None = Field(description="Half the width of the effect's 95% confidence interval.")
    significant: bool = Field(description="Whether that interval leaves out 0.")


def main_effect(parameter: str, high: NDArray[np.bool_], lines: Sequence[Blocks]) -> Effect:
    """`high` marks the corners with the parameter at its high level. Every line weighs the same."""
    at_low, at_high = (float(np.mean([blocks[:, side].mean() for blocks in lines])) for side in (~high, high))
    effect = round(at_high - at_low, _DECIMALS)
    error = margin = None
    if all(len(blocks) > 1 for blocks in lines):
        counts = np.array([len(blocks) for blocks in lines])
        scatter = [(blocks[:, high].mean(axis=1) - blocks[:, ~high].mean(axis=1)).var(ddof=1) for blocks in lines]
        parts = scatter / counts
        error = margin = round(float(np.sqrt(parts.sum())) / len(lines), _DECIMALS)
        if error:  # Lines differ in their scatter, hence Welch and Satterthwaite's degrees of freedom.
            margin = round(error * t_quantile(parts.sum() ** 2 / (parts**2 / (counts - 1)).sum()), _DECIMALS)
    return Effect(
        parameter=parameter,
        at_low=round(at_low, _DECIMALS),
        at_high=round(at_high, _DECIMALS),
        effect=effect,
        standard_error=error,
        margin=margin,
        significant=margin is not None and abs(effect) > margin,
    )


def t_quantile(freedom: float) -> float:
    """The two-sided 95% point of Student's t. With t = sqrt(freedom) tan(a), the density is cos(a)^(freedom - 1)."""
    angles = np.linspace(0, np.pi / 2, 4001)
    mass = np.cumsum(np.cos((angles[1:] + angles[:-1]) / 2) ** (freedom - 1))
    return float(np.sqrt(freedom) * np.tan(np.interp(CONFIDENCE * mass[-1], mass, angles[1:])))
