"""A solver that lasts for many solves."""

import ctypes
import operator
import sys
import threading
from typing import Any, Callable, NamedTuple, Optional, TypeVar

from numpy.typing import ArrayLike

from . import _library
from ._arrays import Vector, as_bounds, as_sizes, as_start
from ._callbacks import Observer
from ._constraints import read_constraints
from ._function import Function
from ._guard import Guard
from ._handle import Handle
from ._options import preset_first, set_option
from ._results import OptimizeResult
from ._rows import Rows
from ._solve import attach_rows, solve
from ._workers import Workers, as_workers

_T = TypeVar("_T")


class Backend(NamedTuple):
    """What a solver computes with, and why MKL was passed over if it was."""

    name: str
    vector_path: str
    fallback_reason: Optional[str]


class Solver:
    """Keeps a workspace, options, bounds and constraints for many solves, one at a time.

    The options are those of `minimize`. With `warm_start=True`, each solve starts from the curvature that the last
    one learned.
    """

    def __init__(self, dimension: int, *, bounds: Any = None, constraints: Any = None, **options: Any) -> None:
        self._dimension = operator.index(dimension)
        if not 1 <= self._dimension <= sys.maxsize:
            raise ValueError(f"dimension is {dimension}; it must be from 1 to {sys.maxsize}.")
        self._handle: Optional[Handle] = Handle(self._dimension)
        self._lock = threading.RLock()
        self._is_busy = False
        self._workers: Workers = 1
        self.set_options(**options)
        if bounds is not None:
            self.set_bounds(bounds)
        self.set_constraints(constraints)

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

    def set_constraints(self, constraints: Any) -> None:
        """Replaces the constraints of later solves, given as `minimize` takes them. None drops them all."""
        def replace(handle: Handle) -> None:
            self._rows = Rows(handle, read_constraints(constraints, self._dimension), self._dimension)

        self._alone(replace)

    def prepare(self, x0: Optional[ArrayLike] = None) -> None:
        """Makes the next solve as quick as later ones. Call it once options and constraints are set.

        Nonlinear constraints need a start `x0`, where they are called once to count their rows.
        What was learned for a warm start is forgotten.
        """
        def map_workspace(handle: Handle) -> None:
            if x0 is not None:
                attach_rows(handle, self._rows, Guard(), self._as_start(x0))
            elif not self._rows.are_counted:
                raise ValueError("x0 is None; it must be a start, at which to count the nonlinear constraints' rows.")
            _library.load().gradsamp_prepare(handle)

        self._alone(map_workspace)

    def minimize(self, fun: Callable[..., Any], x0: ArrayLike, args: Any = (), *, jac: Any = None,
                 callback: Optional[Callable[..., Any]] = None) -> OptimizeResult:
        """Solves from `x0`. The arguments and the result are those of the function `minimize`."""
        x = self._as_start(x0)
        function = Function(fun, args, jac)
        observer = None if callback is None else Observer(callback, x.size)
        return self._alone(lambda handle: solve(handle, function, self._rows, self._workers, observer, x))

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

    def _as_start(self, x0: ArrayLike) -> Vector:
        x = as_start(x0)
        if x.size != self._dimension:
            raise ValueError(f"x0 has {x.size} entries; it must have the solver's dimension, {self._dimension}.")
        return x

    def _set_option(self, handle: Handle, key: str, value: Any) -> None:
        if key == "workers":
            self._workers = as_workers(value)
        elif key == "typical_sizes":
            _set_typical_sizes(handle, None if value is None else as_sizes(value, self._dimension))
        else:
            set_option(handle, key, value)

    def _open_handle(self) -> Handle:
        if (handle := self._handle) is None:
            raise ValueError("The solver is closed.")
        return handle

    def _alone(self, work: Callable[[Handle], _T]) -> _T:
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


def _set_bounds(handle: Handle, lower: Vector, upper: Vector) -> None:
    _library.load().gradsamp_set_bounds(handle, lower.ctypes.data, upper.ctypes.data)


def _set_typical_sizes(handle: Handle, sizes: Optional[Vector]) -> None:
    try:
        _library.load().gradsamp_set_typical_sizes(handle, None if sizes is None else sizes.ctypes.data)
    except ValueError as error:
        raise ValueError(str(error).replace("sizes[", "typical_sizes[")) from None
