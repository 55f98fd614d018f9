"""Finds libgradsamp, and declares the parts of gradsamp.h that the package uses."""

import ctypes
import functools
import os
from ctypes import CFUNCTYPE, POINTER, c_char, c_char_p, c_double, c_int, c_int64, c_size_t, c_uint64, c_void_p
from typing import Any


class UnknownOptionError(TypeError):
    """The library has no option of that name."""


class Result(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("status", c_int), ("value", c_double), ("stationarity", c_double), ("radius", c_double),
        ("iterations", c_int64), ("evaluations", c_int64), ("qp_iterations", c_int64), ("null_steps", c_int64),
        ("elapsed", c_double), ("objective_time", c_double), ("success", c_int), ("violation", c_double),
    ]


class Progress(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("n", c_size_t), ("x", c_void_p), ("value", c_double), ("stationarity", c_double),
        ("radius", c_double), ("iterations", c_int64), ("evaluations", c_int64), ("qp_iterations", c_int64),
        ("null_steps", c_int64), ("elapsed", c_double),
    ]


class Mismatch(ctypes.Structure):
    _fields_ = [("index", c_size_t), ("given", c_double), ("estimated", c_double)]


class GradientReport(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("verdict", c_int), ("mismatch_count", c_size_t), ("unchecked_count", c_size_t),
        ("evaluations", c_int64), ("text", c_char * 2048),
    ]


Objective = CFUNCTYPE(c_int, c_void_p, c_size_t, c_void_p, POINTER(c_double), c_void_p)
ValueFunction = CFUNCTYPE(c_int, c_void_p, c_size_t, c_void_p, POINTER(c_double))
BatchObjective = CFUNCTYPE(c_int, c_void_p, c_size_t, c_size_t, c_void_p, POINTER(c_double), c_void_p)
BatchValueFunction = CFUNCTYPE(c_int, c_void_p, c_size_t, c_size_t, c_void_p, POINTER(c_double))
ConstraintFunction = CFUNCTYPE(c_int, c_void_p, c_size_t, c_size_t, c_void_p, c_void_p, c_void_p)
Observer = CFUNCTYPE(c_int, c_void_p, POINTER(Progress))

OPTION_REAL, OPTION_INTEGER, OPTION_STRING = range(3)

# By gradsamp_error; the other codes become a RuntimeError.
_EXCEPTIONS = {2: UnknownOptionError, 3: ValueError, 5: MemoryError}

_RETURNS_ERROR_CODE: dict[str, list[Any]] = {
    "create": [c_size_t, POINTER(c_void_p)],
    "get_backend": [c_void_p, POINTER(c_char_p), POINTER(c_char_p), POINTER(c_char_p)],
    "set_preset": [c_void_p, c_char_p],
    "set_real": [c_void_p, c_char_p, c_double],
    "set_integer": [c_void_p, c_char_p, c_int64],
    "set_string": [c_void_p, c_char_p, c_char_p],
    "reset_option": [c_void_p, c_char_p],
    "get_option_type": [c_char_p, POINTER(c_int)],
    "set_bounds": [c_void_p, c_void_p, c_void_p],
    "set_typical_sizes": [c_void_p, c_void_p],
    "set_linear_constraints": [c_void_p, c_size_t, c_void_p, c_void_p, c_void_p],
    "set_nonlinear_constraints": [c_void_p, c_size_t, c_void_p, c_void_p, c_void_p, c_void_p, c_int],
    "prepare": [c_void_p],
    "set_warm_start": [c_void_p, c_int],
    "set_observer": [c_void_p, c_void_p, c_void_p],
    "minimize": [c_void_p, Objective, c_void_p, c_void_p, POINTER(Result)],
    "minimize_without_gradient": [c_void_p, ValueFunction, c_void_p, c_void_p, POINTER(Result)],
    "minimize_batched": [c_void_p, BatchObjective, c_void_p, c_void_p, POINTER(Result)],
    "minimize_batched_without_gradient": [c_void_p, BatchValueFunction, c_void_p, c_void_p, POINTER(Result)],
    "get_gradient": [c_void_p, c_void_p],
    "get_description": [c_void_p, c_char_p, c_size_t],
    "get_multipliers": [c_void_p, c_void_p, c_void_p],
    "get_violations": [c_void_p, c_void_p, c_void_p],
    "draw_starts": [c_size_t, c_size_t, c_void_p, c_void_p, c_uint64, c_void_p],
    "cancel": [c_void_p],
    "certificate_count": [c_void_p, POINTER(c_size_t)],
    "certificate_point": [c_void_p, c_size_t, POINTER(c_double), c_void_p],
    "certificate_term_count": [c_void_p, POINTER(c_size_t)],
    "certificate_term": [c_void_p, c_size_t, POINTER(c_size_t), POINTER(c_double), c_void_p],
    "check_gradient": [c_size_t, Objective, c_void_p, c_void_p, c_void_p, c_void_p, POINTER(GradientReport),
                       POINTER(Mismatch)],
}

_RETURNS_TEXT: dict[str, list[Any]] = {"last_error": [], "version": []}


@functools.cache
def load() -> ctypes.CDLL:
    """The library. Its functions raise where C returns an error code."""
    path = os.environ.get("GRADSAMP_LIBRARY") or os.path.join(os.path.dirname(__file__), "libgradsamp.so")
    try:
        library = ctypes.CDLL(path)
        _declare(library)
    except (OSError, AttributeError) as error:
        raise OSError(f"gradsamp cannot use its C library: {error}. Install the package with pip, or run "
                      "'native/build.sh DIR' and set GRADSAMP_LIBRARY to DIR/lib/libgradsamp.so.") from error
    return library


def _declare(library: ctypes.CDLL) -> None:
    def check(code: Any, function: Any, arguments: Any) -> Any:
        if code != 0:
            raise _EXCEPTIONS.get(code, RuntimeError)(library.gradsamp_last_error().decode())

    def declare(name: str, parameters: list[Any], returns: Any) -> Any:
        function = getattr(library, f"gradsamp_{name}")
        function.argtypes, function.restype = parameters, returns
        return function

    declare("destroy", [c_void_p], None)
    for name, parameters in _RETURNS_TEXT.items():
        declare(name, parameters, c_char_p)
    for name, parameters in _RETURNS_ERROR_CODE.items():
        declare(name, parameters, c_int).errcheck = check
