"""Puts the user's functions into the forms that C calls."""

import inspect
import sys
from ctypes import c_double
from typing import Any, Callable

import numpy as np

from ._arrays import FLOAT64, Vector
from ._function import Answer, Function
from ._results import make_result


def view(address: int, length: int) -> Vector:
    memory: Any = (c_double * length).from_address(address)
    return np.frombuffer(memory, FLOAT64)


class Views(dict[int, Vector]):
    """The library's vectors, by address. It passes the same few again and again, and a view is slow to make."""

    def __init__(self, n: int) -> None:
        self._n = n

    def __missing__(self, address: int) -> Vector:
        vector = self[address] = view(address, self._n)
        return vector


class Objective:
    """Evaluates one point a call, and counts the gradients."""

    def __init__(self, function: Function, n: int) -> None:
        self._function = function
        self._views = Views(n)
        self.gradients = 0

    def value(self, user: None, n: int, x: int, value: Any) -> None:
        """A gradsamp_value_function."""
        value[0] = self._function.value(self._views[x])

    def value_and_gradient(self, user: None, n: int, x: int, value: Any, gradient: int) -> None:
        """A gradsamp_objective."""
        value[0], g = self._function.value_and_gradient(self._views[x])
        if g is not None:
            self._views[gradient][...] = g
            self.gradients += 1


class BatchObjective:
    """Spreads each batch over workers, and counts the gradients."""

    def __init__(self, function: Function, spread: Callable[[list[Vector]], list[Answer]]) -> None:
        self._function = function
        self._spread = spread
        self.gradients = 0

    def evaluate(self, user: None, n: int, count: int, points: int, values: Any, gradients: int = 0) -> None:
        """A gradsamp_batch_objective, or without the last argument a gradsamp_batch_value_function."""
        # A copy, since a worker may still be reading after an exception has ended the solve.
        rows = list(view(points, count * n).reshape(count, n).copy())
        # A lone point would gain nothing from the journey.
        answers = self._spread(rows) if count > 1 else [self._function(rows[0])]
        for k, (f, g) in enumerate(answers):
            values[k] = f
            if g is not None:
                view(gradients + k * g.nbytes, n)[...] = g
                self.gradients += 1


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


def _parameter_names(function: Callable[..., Any]) -> set[str]:
    how: dict[str, Any] = {}
    if sys.version_info >= (3, 14):
        # By default the annotations are evaluated, and they may name what only a type checker imports.
        from annotationlib import Format
        how["annotation_format"] = Format.FORWARDREF
    try:
        return set(inspect.signature(function, **how).parameters)
    except (TypeError, ValueError):  # Some built-in functions have no signature.
        return set()
