"""A solver that lasts for many solves."""

import contextlib
import ctypes
import operator
import sys
import threading
import weakref
from typing import Any, Callable, Iterator, NamedTuple, Optional, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _library
from ._arrays import Vector, as_bounds, as_start
from ._callbacks import BatchObjective, Objective, Observer
from ._function import Function
from ._guard import Callback, Guard
from ._options import preset_first, set_option
from ._results import Certificate, OptimizeResult, Status, describe, make_result
from ._workers import Workers, as_workers, spreading

_T = TypeVar("_T")


class Backend(NamedTuple):
    """What a solver computes with, and why MKL was passed over if it was."""

    name: str
    vector_path: str
    fallback_reason: Optional[str]


class _Handle:
    """A gradsamp_solver, destroyed with its last reference so that no call can outlive it."""

    def __init__(self, dimension: int) -> None:
        library = _library.load()
        self._as_parameter_ = ctypes.c_void_p()
        library.gradsamp_create(dimension, self._as_parameter_)
        # At exit a daemon thread may still be solving.
        weakref.finalize(self, library.gradsamp_destroy, self._as_parameter_).atexit = False


class Solver:
    """Keeps a workspace, options and bounds for many solves, one at a time.

    The options are those of `minimize`. With `warm_start=True`, each solve starts from the curvature that the last
    one learned.
    """

    def __init__(self, dimension: int, *, bounds: Any = None, **options: Any) -> None:
        self._dimension = operator.index(dimension)
        if not 1 <= self._dimension <= sys.maxsize:
            raise ValueError(f"dimension is {dimension}; it must be from 1 to {sys.maxsize}.")
        self._handle: Optional[_Handle] = _Handle(self._dimension)
        self._lock = threading.RLock()
        self._is_busy = False
        self._workers: Workers = 1
        self.set_options(**options)
        if bounds is not None:
            self.set_bounds(bounds)

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return self._dimension

    @property
    def backend(self) -> Backend:
        """The back end and vector path in use."""
        name, path, reason = ctypes.c_char_p(), ctypes.c_char_p(), ctypes.c_char_p()
        _library.load().gradsamp_get_backend(self._open_handle(), name, path, reason)
        return Backend((name.value or b"").decode(), (path.value or b"").decode(),
                       reason.value.decode() if reason.value else None)

    def set_options(self, **options: Any) -> None:
        """Changes options for later solves. None puts one back to its default; a rejected one keeps its value."""
        for key, value in preset_first(options):
            self._alone(lambda handle: self._set_option(handle, key, value))

    def set_bounds(self, bounds: Any) -> None:
        """Confines later solves to a box, given as `minimize` takes it. None frees all variables."""
        self._alone(lambda handle: _set_bounds(handle, *as_bounds(bounds, self._dimension)))

    def minimize(self, fun: Callable[..., Any], x0: ArrayLike, args: Any = (), *, jac: Any = None,
                 callback: Optional[Callable[..., Any]] = None) -> OptimizeResult:
        """Solves from `x0`. The arguments and the result are those of the function `minimize`."""
        x = as_start(x0)
        if x.size != self._dimension:
            raise ValueError(f"x0 has {x.size} entries; it must have the solver's dimension, {self._dimension}.")
        function = Function(fun, args, jac)
        observer = None if callback is None else Observer(callback, x.size)
        return self._alone(lambda handle: _solve(handle, function, self._workers, observer, x))

    def cancel(self) -> None:
        """Ends the solve under way, if there is one, as `Status.CANCELLED`. Any thread may call this."""
        if (handle := self._handle) is not None:
            _library.load().gradsamp_cancel(handle)

    def close(self) -> None:
        """Frees the workspace, as leaving a `with` block does. A solve under way runs to its end."""
        self._handle = None

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *raised: Any) -> None:
        self.close()

    def _set_option(self, handle: _Handle, key: str, value: Any) -> None:
        if key == "workers":
            self._workers = as_workers(value)
        else:
            set_option(handle, key, value)

    def _open_handle(self) -> _Handle:
        if (handle := self._handle) is None:
            raise ValueError("The solver is closed.")
        return handle

    def _alone(self, work: Callable[[_Handle], _T]) -> _T:
        """The library's own guard is not enough, because a solve here takes several calls."""
        is_mine = False
        try:
            with self._lock:
                if self._is_busy:
                    raise RuntimeError("The solver is busy. Give each thread and each nested solve its own solver.")
                self._is_busy = is_mine = True
            return work(self._open_handle())
        finally:
            if is_mine:
                self._is_busy = False


def _set_bounds(handle: _Handle, lower: Vector, upper: Vector) -> None:
    _library.load().gradsamp_set_bounds(handle, lower.ctypes.data, upper.ctypes.data)


def _solve(handle: _Handle, function: Function, workers: Workers, observer: Optional[Observer],
           x: Vector) -> OptimizeResult:
    library, guard = _library.load(), Guard()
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
        x, outcome, success=status in (Status.STATIONARY, Status.TARGET_REACHED), status=status,
        message=describe(status), jac=gradient, njev=objective.gradients, objective_time=outcome.objective_time,
        certificate=_read_certificate(handle, x.size) if status == Status.STATIONARY else None)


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


def _read_certificate(handle: _Handle, n: int) -> Certificate:
    library, count, weight = _library.load(), ctypes.c_size_t(), ctypes.c_double()
    library.gradsamp_certificate_count(handle, count)
    weights, points = np.empty(count.value), np.empty((count.value, n))
    for index, point in enumerate(points):
        library.gradsamp_certificate_point(handle, index, weight, point.ctypes.data)
        weights[index] = weight.value
    return Certificate(weights, points)
