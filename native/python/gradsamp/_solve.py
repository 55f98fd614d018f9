"""One solve on a gradsamp_solver, from the callbacks to the result."""

import contextlib
import ctypes
from typing import Any, Iterator, Optional, Union

import numpy as np

from . import _library
from ._arrays import Vector
from ._callbacks import BatchObjective, Objective, Observer
from ._function import Function
from ._guard import Callback, Guard
from ._handle import Handle
from ._results import Certificate, OptimizeResult, Status, make_result
from ._rows import Rows
from ._workers import Workers, spreading

_DESCRIPTION_BYTES = 512


def solve(handle: Handle, function: Function, rows: Rows, workers: Workers, observer: Optional[Observer],
          x: Vector) -> OptimizeResult:
    library, guard = _library.load(), Guard()
    attach_rows(handle, rows, guard, x)
    observe = observer and _library.Observer(guard.wrap(observer.observe))
    library.gradsamp_set_observer(handle, observe, None)
    outcome = _library.Result(size=ctypes.sizeof(_library.Result))
    with _objective(function, workers, x.size) as objective, guard:
        minimize, c_type, callback = _entry_point(objective, function.has_gradient)
        minimize(handle, c_type(guard.wrap(callback)), None, x.ctypes.data, outcome)

    gradient = np.empty_like(x)
    library.gradsamp_get_gradient(handle, gradient.ctypes.data)
    status = Status.STOPPED_BY_CALLBACK if observer and observer.has_stopped else Status(outcome.status)
    return make_result(
        x, outcome, success=bool(outcome.success) and status == outcome.status, status=status,
        message=_describe(handle, status), jac=gradient, njev=objective.gradients,
        objective_time=outcome.objective_time, maxcv=outcome.violation, constr_violation=outcome.violation,
        certificate=_read_certificate(handle, x.size) if status == Status.STATIONARY else None,
        **rows.read_outcome(handle))


def attach_rows(handle: Handle, rows: Rows, guard: Guard, x: Vector) -> None:
    if not rows.are_counted:
        rows.count(_first_point(handle, x))
    rows.attach(handle, guard)


def _first_point(handle: Handle, x0: Vector) -> Vector:
    """The start, moved onto the bounds and the linear rows. A solve that is stopped at its first call returns it."""
    library, guard, x = _library.load(), Guard(), x0.copy()
    library.gradsamp_set_observer(handle, None, None)
    with guard:
        library.gradsamp_minimize(handle, _library.Objective(guard.wrap(lambda *arguments: True)), None, x.ctypes.data,
                                  _library.Result(size=ctypes.sizeof(_library.Result)))
    return x


@contextlib.contextmanager
def _objective(function: Function, workers: Workers, n: int) -> Iterator[Union[Objective, BatchObjective]]:
    if workers == 1:
        yield Objective(function, n)
    else:
        with spreading(function, workers) as spread:
            yield BatchObjective(function, spread)


def _entry_point(objective: Union[Objective, BatchObjective], has_gradient: bool) -> tuple[Any, Any, Callback]:
    """The library's function for this kind of objective, the C type of its callback, and that callback."""
    library = _library.load()
    if isinstance(objective, BatchObjective):
        if has_gradient:
            return library.gradsamp_minimize_batched, _library.BatchObjective, objective.evaluate
        return library.gradsamp_minimize_batched_without_gradient, _library.BatchValueFunction, objective.evaluate
    if has_gradient:
        return library.gradsamp_minimize, _library.Objective, objective.value_and_gradient
    return library.gradsamp_minimize_without_gradient, _library.ValueFunction, objective.value


def _describe(handle: Handle, status: Status) -> str:
    if status == Status.STOPPED_BY_CALLBACK:
        return "`callback` raised `StopIteration`."
    text = ctypes.create_string_buffer(_DESCRIPTION_BYTES)
    _library.load().gradsamp_get_description(handle, text, len(text))
    return text.value.decode().replace("gradsamp_", "gradsamp.")


def _read_certificate(handle: Handle, n: int) -> Certificate:
    library, count, weight = _library.load(), ctypes.c_size_t(), ctypes.c_double()
    library.gradsamp_certificate_count(handle, count)
    weights, points = np.empty(count.value), np.empty((count.value, n))
    for index, point in enumerate(points):
        library.gradsamp_certificate_point(handle, index, weight, point.ctypes.data)
        weights[index] = weight.value
    return Certificate(weights, points)
