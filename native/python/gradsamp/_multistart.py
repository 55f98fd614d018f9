"""Solves from many starts, for a function with several local minima."""

import functools
import math
import numbers
from typing import Any, Callable, Mapping, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import Vector, as_bounds, as_starts
from ._constraints import as_list
from ._minimize import minimize
from ._options import as_seed, merged
from ._results import OptimizeResult
from ._workers import as_workers, spreading


def multistart(fun: Callable[..., Any], starts: Union[int, ArrayLike], args: Any = (), *, bounds: Any = None,
               options: Optional[Mapping[str, Any]] = None, **keywords: Any) -> list[OptimizeResult]:
    """Solves from each start, and returns the results with the best first.

    Parameters
    ----------
    starts : int or array_like
        A row for each start, or how many to draw with the option `seed`. Drawing takes finite `bounds` for each
        variable: cut any one's range into that many equal parts, and each part holds one start.
    fun, args, bounds, options, **keywords
        As for `minimize`, `constraints` included. Limits hold for each solve. The option `workers` spreads whole
        solves, and does not change the answer.

    Returns
    -------
    list of OptimizeResult
        Each has its start as `x0`. The feasible ones come first, by value, then the others by violation, and last
        those with no value. Of two equals, that of the earlier start comes first.
    """
    settings = merged(keywords, options)
    workers = as_workers(settings.pop("workers", None))
    if isinstance(starts, numbers.Integral):
        lower, upper = as_bounds(bounds)
        points = _draw(int(starts), lower, upper, as_seed(settings.get("seed", 0)))
    else:
        points = as_starts(starts)
        lower, upper = as_bounds(bounds, points.shape[1])

    # Bounds and constraints are passed on as read, since an iterator would serve only the first start.
    settings.update(args=args, bounds=np.column_stack([lower, upper]), constraints=as_list(settings.get("constraints")))
    with spreading(functools.partial(_solve_from, fun, settings), workers) as spread:
        return sorted(spread(list(points)), key=_rank)


def _draw(count: int, lower: Vector, upper: Vector, seed: int) -> Vector:
    if count < 1:
        raise ValueError(f"starts is {count}; it must be at least 1.")
    if not np.isfinite([lower, upper]).all():
        raise ValueError("To draw starts, each variable must have finite bounds. Give those, or a row for each start.")
    points = np.empty((count, lower.size))
    _library.load().gradsamp_draw_starts(
        lower.size, count, lower.ctypes.data, upper.ctypes.data, seed, points.ctypes.data)
    return points


def _solve_from(fun: Callable[..., Any], settings: dict[str, Any], x0: Vector) -> OptimizeResult:
    result = minimize(fun, x0, **settings)
    result["x0"] = x0.copy()
    return result


def _rank(result: OptimizeResult) -> tuple[bool, float, float]:
    """The lower the better. A row counts as met within a tolerance, so `maxcv` alone cannot tell feasibility."""
    has_value = result.fun < math.inf
    is_feasible = not any(rows.any() for rows in result.violations)
    return not has_value, 0 if is_feasible else result.maxcv, result.fun if has_value else 0
