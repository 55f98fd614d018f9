"""The user's function in SciPy's forms, with its answers checked."""

from math import isfinite
from typing import Any, Callable, Optional

import numpy as np

from ._arrays import FLOAT64, Vector, as_gradient, as_value

Answer = tuple[float, Optional[Vector]]

# The solver takes its own differences for each of these.
DIFFERENCE_SCHEMES = ("2-point", "3-point", "cs")


class Function:
    """`fun`, `args` and `jac`, which can travel to a worker if they can be pickled.

    Each call of the user's code gets a fresh copy of the point, to keep or change.
    """

    def __init__(self, fun: Callable[..., Any], args: Any, jac: Any) -> None:
        if not callable(fun):
            raise TypeError(f"fun is {fun!r}; it must be callable.")

        # SciPy splits a function with jac=True in two, behind a cache that is slow, and wrong under threads.
        if type(fun).__name__ == "MemoizeJac" and getattr(jac, "__self__", None) is fun and hasattr(fun, "fun"):
            fun, jac = fun.fun, True

        self._fun = fun
        self._args = args if isinstance(args, tuple) else (args,)
        self._jac = jac if callable(jac) else None
        self.has_gradient = callable(jac) or _returns_pair(jac)

    def value(self, x: Vector) -> float:
        f = self._fun(x.copy(), *self._args)
        if isinstance(f, float):
            return f
        if isinstance(f, (tuple, list)) and len(f) == 2:
            raise TypeError("fun returned a pair, where a scalar must be. If that is (value, gradient), pass jac=True.")
        return as_value(f)

    def value_and_gradient(self, x: Vector) -> Answer:
        """Outside the domain, where the value is not finite, it asks for no gradient."""
        f = self._fun(x.copy(), *self._args)
        if self._jac is None:
            try:
                f, g = f[0], f[1]
            except (TypeError, LookupError):
                raise TypeError(f"With jac=True, fun must return (value, gradient); it returned {f!r}.") from None
        if not isinstance(f, float):
            f = as_value(f)
        if not isfinite(f):
            return f, None

        if self._jac is not None:
            g = self._jac(x.copy(), *self._args)
        if type(g) is not np.ndarray or g.dtype is not FLOAT64 or g.shape != x.shape:
            g = as_gradient(g, x.size)
        return f, g

    def __call__(self, x: Vector) -> Answer:
        """An answer that lasts, even if the user's code writes each gradient into the same array."""
        f, g = self.value_and_gradient(x) if self.has_gradient else (self.value(x), None)
        return f, None if g is None else g.copy()


def _returns_pair(jac: Any) -> bool:
    if jac is None or (isinstance(jac, str) and jac in DIFFERENCE_SCHEMES):
        return False
    if isinstance(jac, (int, np.bool_)):
        return bool(jac)
    raise ValueError(f"jac is {jac!r}; it must be callable, True or None.")
