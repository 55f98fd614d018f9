"""Passes options to the library, which knows their names, types and ranges."""

import ctypes
import math
import numbers
from typing import Any, Mapping, Optional

import numpy as np

from . import _library

_SCIPY_NAMES = {
    "tol": "tolerance", "maxiter": "max_iterations", "maxfun": "max_evaluations", "maxfev": "max_evaluations",
}
_LARGEST_INTEGER = 2**63 - 1


def set_option(handle: object, key: str, value: Any) -> None:
    """Sets one option, or resets it if the value is None. Errors call it by the name that the user gave."""
    library = _library.load()
    if key == "preset":
        library.gradsamp_set_preset(handle, _text(key, "default" if value is None else value))
        return
    if key == "warm_start":
        library.gradsamp_set_warm_start(handle, bool(value))
        return

    name = _SCIPY_NAMES.get(key, key)
    kind = ctypes.c_int()
    library.gradsamp_get_option_type(name.encode(), kind)
    try:
        if value is None:
            library.gradsamp_reset_option(handle, name.encode())
        elif kind.value == _library.OPTION_REAL:
            library.gradsamp_set_real(handle, name.encode(), float(_number(key, value)))
        elif kind.value == _library.OPTION_INTEGER:
            library.gradsamp_set_integer(handle, name.encode(), _integer(key, value))
        else:
            library.gradsamp_set_string(handle, name.encode(), _text(key, value))
    except ValueError as error:
        raise ValueError(str(error).replace(name, key)) from None


def merged(keywords: Mapping[str, Any], options: Optional[Mapping[str, Any]]) -> dict[str, Any]:
    """Options may come as keywords or in a dict, which wins. None stands for one that was not given."""
    return {key: value for given in (keywords, options or {}) for key, value in given.items() if value is not None}


def preset_first(options: dict[str, Any]) -> list[tuple[str, Any]]:
    """A preset replaces all options, so it must not undo those that came with it."""
    return sorted(options.items(), key=lambda option: option[0] != "preset")


def as_seed(value: Any) -> int:
    number = _number("seed", value)
    if not (0 <= number < 2**64 and number % 1 == 0):
        raise ValueError(f"seed is {number}; it must be a whole number from 0 to 2**64 - 1.")
    return int(number)


def _number(key: str, value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{key} is {value!r}; it must be a number.")
    return value


def _integer(key: str, value: Any) -> int:
    """Takes 1e4, a fraction and infinity, as SciPy's limits do. ctypes would wrap a large integer round in silence."""
    if key == "seed":
        return as_seed(value)
    number = _number(key, value)
    if not number > -math.inf:
        raise ValueError(f"{key} is {number}; it must be a whole number, or round down to one.")
    return int(math.floor(max(-_LARGEST_INTEGER, min(number, _LARGEST_INTEGER))))


def _text(key: str, value: Any) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"{key} is {value!r}; it must be a string.")
    return value.encode()
