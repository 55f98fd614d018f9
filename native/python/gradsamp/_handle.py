"""The lifetime of a gradsamp_solver."""

import ctypes
import weakref
from typing import Any

from . import _library


class Handle:
    """A gradsamp_solver, destroyed with its last reference so that no call can outlive it."""

    def __init__(self, dimension: int) -> None:
        library = _library.load()
        self._as_parameter_ = ctypes.c_void_p()
        library.gradsamp_create(dimension, self._as_parameter_)
        # At exit a daemon thread may still be solving.
        weakref.finalize(self, library.gradsamp_destroy, self._as_parameter_).atexit = False

        # The solver keeps this function's address until it is given another.
        self.constraint_function: Any = None
