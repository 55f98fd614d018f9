"""What a solve returns, in SciPy's types where SciPy is installed."""

import enum
import functools
import importlib
from typing import Any, NamedTuple, cast

from ._arrays import Vector


class Status(enum.IntEnum):
    """Why a solve ended. Under every status the best point comes back."""

    STATIONARY = 0
    TARGET_REACHED = 1
    ITERATION_LIMIT = 2
    EVALUATION_LIMIT = 3
    TIME_LIMIT = 4
    CANCELLED = 5
    UNBOUNDED = 6
    NO_PROGRESS = 7
    NON_FINITE_START = 8
    CONVERGED_TO_PRECISION = 9
    INFEASIBLE = 10
    STOPPED_BY_CALLBACK = 99  # SciPy's number for it


class Certificate(NamedTuple):
    """The proof of `Status.STATIONARY`.

    The rows of `points` lie within the result's `radius` of its `x`. The gradients there, summed with these
    `weights`, give a vector whose largest magnitude is the result's `stationarity`. Under constraints the sum also
    holds each linear row times its entry of the result's `v`, and the result's `constraint_terms`.
    """

    weights: Vector
    points: Vector


class ConstraintTerm(NamedTuple):
    """A part of a certificate: `multiplier` times the gradient, at `point`, of a row of a nonlinear constraint."""

    constraint: int  # its index among all the constraints given
    row: int
    multiplier: float
    point: Vector


class OptimizeResult(dict[str, Any]):
    """Stands in for SciPy's class of this name: a dict whose keys are also attributes."""

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value


class OptimizeWarning(UserWarning):
    """Stands in for SciPy's class of this name."""


@functools.cache
def prefer_scipy(stand_in: type) -> type:
    """SciPy's class of the same name, if SciPy is installed."""
    try:
        return cast(type, getattr(importlib.import_module("scipy.optimize"), stand_in.__name__))
    except ImportError:
        return stand_in


def make_result(x: Vector, state: Any, **more: Any) -> OptimizeResult:
    """From a gradsamp_progress or a gradsamp_result."""
    return cast(OptimizeResult, prefer_scipy(OptimizeResult)(
        x=x, fun=state.value, nit=state.iterations, nfev=state.evaluations, stationarity=state.stationarity,
        radius=state.radius, qp_iterations=state.qp_iterations, null_steps=state.null_steps, elapsed=state.elapsed,
        **more))
