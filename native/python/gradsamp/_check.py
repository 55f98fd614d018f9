"""Tests a gradient against differences of the values."""

import ctypes
from dataclasses import dataclass
from typing import Any, Callable, Literal, NamedTuple

from numpy.typing import ArrayLike

from . import _library
from ._arrays import as_bounds, as_start
from ._callbacks import Objective
from ._function import Function
from ._guard import Guard

Verdict = Literal["inconclusive", "agrees", "disagrees"]

# By gradsamp_verdict.
_VERDICTS: tuple[Verdict, ...] = ("inconclusive", "agrees", "disagrees")


class Mismatch(NamedTuple):
    """An entry of the gradient, what was given for it, and the slope that the values show."""

    entry: int
    given: float
    estimated: float


@dataclass(frozen=True)
class GradientReport:
    """What `check_gradient` found. Print it to read it."""

    verdict: Verdict
    mismatches: tuple[Mismatch, ...]  # the worst first
    unchecked: int  # how many entries could not be judged
    nfev: int
    message: str

    def __str__(self) -> str:
        return self.message


def check_gradient(fun: Callable[..., Any], x: ArrayLike, args: Any = (), *, jac: Any = True,
                   bounds: Any = None) -> GradientReport:
    """Compares a gradient with differences at and near `x`, and tells a kink from a mistake.

    The arguments are those of `minimize`. It sees only the pieces that it meets, so check at several points.
    """
    point = as_start(x)
    lower, upper = as_bounds(bounds, point.size)
    function = Function(fun, args, jac)
    if not function.has_gradient:
        raise ValueError(f"jac is {jac!r}, so there is no gradient to check; it must be callable or True.")

    guard = Guard()
    objective = _library.Objective(guard.wrap(Objective(function, point.size).value_and_gradient))
    report = _library.GradientReport(size=ctypes.sizeof(_library.GradientReport))
    mismatches = (_library.Mismatch * point.size)()
    with guard:
        _library.load().gradsamp_check_gradient(
            point.size, objective, None, point.ctypes.data, lower.ctypes.data, upper.ctypes.data, report, mismatches)

    found = tuple(Mismatch(entry.index, entry.given, entry.estimated) for entry in mismatches[:report.mismatch_count])
    return GradientReport(
        _VERDICTS[report.verdict], found, report.unchecked_count, report.evaluations, report.text.decode())
