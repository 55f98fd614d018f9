"""Turns what users pass into the doubles that C takes, or says why it cannot."""

from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]
FLOAT64 = np.dtype(np.float64)


def as_start(x0: ArrayLike) -> Vector:
    """A contiguous copy, for the library to overwrite."""
    x = np.atleast_1d(real_copy(x0, "x0"))
    if x.ndim != 1 or x.size == 0:
        raise ValueError(f"x0 has shape {x.shape}; it must have one dimension and at least one entry.")
    return x


def as_starts(starts: ArrayLike) -> Vector:
    rows = real_copy(starts, "starts")
    if rows.ndim != 2 or rows.size == 0:
        raise ValueError(f"starts has shape {rows.shape}; it must be an int, or have a row for each start.")
    if not (is_finite := np.isfinite(rows).all(axis=1)).all():
        raise ValueError(f"starts[{np.argmin(is_finite)}] has an entry that is not finite.")
    return rows


def as_value(value: Any) -> float:
    array = real_copy(value, "The objective's value")
    if array.size != 1:
        raise ValueError(f"The objective's value has shape {array.shape}; it must be a scalar.")
    return float(array.item())


def as_gradient(gradient: Any, n: int) -> Vector:
    """Any shape with n entries will do, as for L-BFGS-B."""
    array = real_copy(gradient, "The gradient")
    if array.size != n:
        raise ValueError(f"The gradient has shape {array.shape}; it must have as many entries as x, of shape ({n},).")
    return array.reshape(n)


def as_bounds(bounds: Any, n: Optional[int] = None) -> tuple[Vector, Vector]:
    """The lower and upper bounds, from None, SciPy's `Bounds`, a pair for each variable or one pair for all.

    Without `n`, the bounds themselves tell the number of variables.
    """
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        n = n or max(np.size(bounds.lb), np.size(bounds.ub))
        return _broadcast(bounds.lb, -np.inf, n, "bounds.lb"), _broadcast(bounds.ub, np.inf, n, "bounds.ub")

    try:
        pairs = [(None, None)] if bounds is None else [(low, high) for low, high in bounds]
    except (TypeError, ValueError) as error:
        raise ValueError("bounds must be a scipy.optimize.Bounds, or a (min, max) pair for each variable.") from error
    n = n or len(pairs) or 1
    if len(pairs) not in (1, n):
        raise ValueError(f"bounds has {len(pairs)} pairs; it must have one, or one for each of the {n} variables.")
    lower, upper = zip(*pairs)
    return _broadcast(lower, -np.inf, n, "bounds"), _broadcast(upper, np.inf, n, "bounds")


def as_sizes(sizes: ArrayLike, n: int) -> Vector:
    return _broadcast(sizes, np.nan, n, "typical_sizes")


def _broadcast(side: Any, free: float, n: int, name: str) -> Vector:
    if not isinstance(side, np.ndarray) or side.dtype == object:
        side = [free if bound is None else np.squeeze(bound) for bound in (side if np.iterable(side) else [side])]
    array = np.atleast_1d(real_copy(side, name))
    if array.shape not in ((1,), (n,)):
        raise ValueError(f"{name} has shape {array.shape}; it must have one entry, or one for each of {n} variables.")
    return np.full(n, array)


def real_copy(values: Any, name: str) -> Vector:
    """Unlike `astype`, this refuses complex numbers, text and None."""
    try:
        array = np.asarray(values)
        if array.dtype == object:
            array = np.array([float(entry) for entry in array.flat]).reshape(array.shape)
        return array.astype(np.float64, order="C", casting="same_kind")
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must consist of real numbers: {error}") from error
