"""Puts the user's functions, in SciPy's forms, into the forms that C calls."""

import inspect
from ctypes import c_double
from math import inf, isfinite
from typing import Any, Callable, Optional

import numpy as np

from ._arrays import Vector, as_gradient, as_value
from ._results import make_result

_FLOAT64 = np.dtype(np.float64)


class Views(dict[int, Vector]):
    """The library's vectors, by address. It passes the same few again and again, and a view is slow to make."""

    def __init__(self, n: int) -> None:
        self._vector = c_double * n

    def __missing__(self, address: int) -> Vector:
        memory: Any = self._vector.from_address(address)
        view = self[address] = np.frombuffer(memory, _FLOAT64)
        return view


class Objective:
    """`fun`, `args` and `jac`. Each call of the user's code gets a fresh copy of the point, to keep or change."""

    def __init__(self, fun: Callable[..., Any], args: Any, jac: Any, n: int) -> None:
        if not callable(fun):
            raise TypeError(f"fun is {fun!r}; it must be callable.")

        # SciPy splits a function with jac=True in two, behind a cache that costs more than this whole wrapper.
        if type(fun).__name__ == "MemoizeJac" and getattr(jac, "__self__", None) is fun and hasattr(fun, "fun"):
            fun, jac = fun.fun, True

        self._fun = fun
        self._args = args if isinstance(args, tuple) else (args,)
        self._jac = jac if callable(jac) else None
        self._views = Views(n)
        self._best_value = inf
        self.has_gradient = callable(jac) or _returns_pair(jac)
        self.best_gradient: Optional[Vector] = None
        self.gradients = 0

    def value(self, user: None, n: int, x: int, value: Any) -> None:
        """A gradsamp_value_function."""
        f = self._fun(self._views[x].copy(), *self._args)
        value[0] = f if isinstance(f, float) else as_value(f)

    def value_and_gradient(self, user: None, n: int, x: int, value: Any, gradient: int) -> None:
        """A gradsamp_objective. Outside the domain, where the value is not finite, it asks for no gradient."""
        point = self._views[x]
        f = self._fun(point.copy(), *self._args)
        if self._jac is None:
            try:
                f, g = f[0], f[1]
            except (TypeError, LookupError):
                raise TypeError(f"With jac=True, fun must return (value, gradient); it returned {f!r}.") from None
        if not isinstance(f, float):
            f = as_value(f)

        if isfinite(f):
            if self._jac is not None:
                g = self._jac(point.copy(), *self._args)
            if type(g) is not np.ndarray or g.dtype is not _FLOAT64 or g.shape != (n,):
                g = as_gradient(g, n)
            destination = self._views[gradient]
            destination[...] = g
            self.gradients += 1
            if f < self._best_value:
                self._best_value, self.best_gradient = f, destination.copy()
        value[0] = f


class Observer:
    """SciPy's `callback`, as either `callback(xk)` or `callback(intermediate_result)`."""

    def __init__(self, callback: Callable[..., Any], n: int) -> None:
        if not callable(callback):
            raise TypeError(f"callback is {callback!r}; it must be callable or None.")
        self._callback = callback
        self._takes_result = _parameter_names(callback) == {"intermediate_result"}
        self._views = Views(n)
        self.has_stopped = False

    def observe(self, user: None, progress: Any) -> bool:
        """A gradsamp_observer."""
        state = progress[0]
        x = self._views[state.x].copy()
        try:
            if self._takes_result:
                self._callback(intermediate_result=make_result(x, state))
            else:
                self._callback(x)
        except StopIteration:
            self.has_stopped = True
        return self.has_stopped


def _returns_pair(jac: Any) -> bool:
    if jac is None or (isinstance(jac, str) and jac in ("2-point", "3-point", "cs")):
        return False
    if isinstance(jac, (int, np.bool_)):
        return bool(jac)
    raise ValueError(f"jac is {jac!r}; it must be callable, True or None.")


def _parameter_names(function: Callable[..., Any]) -> set[str]:
    try:
        return set(inspect.signature(function).parameters)
    except (TypeError, ValueError):  # Some built-in functions have no signature.
        return set()
