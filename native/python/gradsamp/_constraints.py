"""Reads SciPy's three forms of a constraint, or says what is wrong with one."""

import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple, Optional, Union

import numpy as np

from ._arrays import Vector, real_copy
from ._function import DIFFERENCE_SCHEMES
from ._results import OptimizeWarning, prefer_scipy

# The library indexes a matrix with 32 bits.
_MOST_ENTRIES = 2**31 - 1


class Limits(NamedTuple):
    """One entry for each row of a constraint."""

    lower: Vector
    upper: Vector


@dataclass(frozen=True)
class Linear:
    matrix: Vector
    limits: Limits


@dataclass(frozen=True)
class Nonlinear:
    """Only a call of `fun` tells how many rows it has, so its limits are still as the user gave them."""

    name: str
    fun: Callable[..., Any]
    jac: Optional[Callable[..., Any]]
    args: tuple[Any, ...]
    lb: Any
    ub: Any
    keep_feasible: Any = False

    def values(self, x: Vector, rows: Optional[int] = None) -> Vector:
        values = real_copy(self.fun(x.copy(), *self.args), f"The value of {self.name}").ravel()
        if rows is not None and values.size != rows:
            raise ValueError(f"{self.name} returned {values.size} values; it must always return as many, {rows}.")
        return values

    def jacobian(self, x: Vector, rows: int) -> Vector:
        assert self.jac is not None
        matrix = real_copy(_dense(self.jac(x.copy(), *self.args)), f"The Jacobian of {self.name}")
        # With one row or one variable, no shape can be misread.
        if matrix.shape != (rows, x.size) and not (matrix.size == rows * x.size and 1 in (rows, x.size)):
            raise ValueError(f"The Jacobian of {self.name} has shape {matrix.shape}; it must be {(rows, x.size)}.")
        return matrix.reshape(rows, x.size)

    def limits(self, rows: int) -> Limits:
        limits = _read_limits(self.lb, self.ub, rows, self.name)
        # Hiding the far side of a curved limit from the solver would stall it. SLSQP, too, only warns.
        if _for_each_row(self.keep_feasible, rows, f"{self.name}.keep_feasible")[limits.lower < limits.upper].any():
            warnings.warn(f"{self.name} has keep_feasible, but fun may be called where a nonlinear constraint is "
                          "broken. Only bounds and linear constraints are kept.", prefer_scipy(OptimizeWarning))
        return limits


Constraint = Union[Linear, Nonlinear]


def as_list(constraints: Any) -> list[Any]:
    """From None, one constraint or any number of them."""
    if isinstance(constraints, Iterable) and not isinstance(constraints, (Mapping, str)):
        return list(constraints)
    return [] if constraints is None else [constraints]


def read_constraints(constraints: Any, n: int) -> list[Constraint]:
    return [_read(given, n, f"constraints[{index}]") for index, given in enumerate(as_list(constraints))]


def _read(given: Any, n: int, name: str) -> Constraint:
    """SciPy's classes are known by their attributes, so that SciPy stays optional."""
    if isinstance(given, Mapping):
        return _read_dictionary(given, name)
    if hasattr(given, "lb") and hasattr(given, "ub"):
        if hasattr(given, "A"):
            return _read_linear(given, n, name)
        if hasattr(given, "fun"):
            return Nonlinear(name, _read_fun(given.fun, name), _read_jac(getattr(given, "jac", None), name), (),
                             given.lb, given.ub, getattr(given, "keep_feasible", False))
    raise TypeError(f"{name} is {given!r}; it must be a LinearConstraint, a NonlinearConstraint or a dict.")


def _read_linear(given: Any, n: int, name: str) -> Linear:
    if hasattr(given.A, "toarray") and given.A.shape[0] * n > _MOST_ENTRIES:
        raise MemoryError(f"{name}.A has shape {given.A.shape}, which is too large: the solver keeps its rows dense.")
    matrix = np.atleast_2d(real_copy(_dense(given.A), f"{name}.A"))
    if matrix.shape[1:] != (n,):
        raise ValueError(f"{name}.A has shape {matrix.shape}; it must have a column for each of the {n} variables.")
    if not (is_finite := np.isfinite(matrix)).all():
        row, column = divmod(int(np.argmin(is_finite)), n)
        raise ValueError(f"{name}.A has {matrix[row, column]} in row {row}, column {column}; it must be finite.")
    return Linear(matrix, _read_limits(given.lb, given.ub, len(matrix), name))


def _read_dictionary(given: Mapping[str, Any], name: str) -> Nonlinear:
    kind, args = given.get("type"), given.get("args", ())
    if not isinstance(kind, str) or kind.lower() not in ("eq", "ineq"):
        raise ValueError(f"{name} has the type {kind!r}; it must be 'eq' or 'ineq'.")
    if "fun" not in given:
        raise ValueError(f"{name} has no 'fun'.")
    return Nonlinear(name, _read_fun(given["fun"], name), _read_jac(given.get("jac"), name),
                     tuple(args) if np.iterable(args) else (args,), 0, 0 if kind.lower() == "eq" else np.inf)


def _read_fun(fun: Any, name: str) -> Callable[..., Any]:
    if not callable(fun):
        raise TypeError(f"The fun of {name} is {fun!r}; it must be callable.")
    return fun  # type: ignore[no-any-return]


def _read_jac(jac: Any, name: str) -> Optional[Callable[..., Any]]:
    if jac is None or (isinstance(jac, str) and jac in DIFFERENCE_SCHEMES):
        return None
    if not callable(jac):
        raise ValueError(f"The jac of {name} is {jac!r}; it must be callable, None or one of {DIFFERENCE_SCHEMES}.")
    return jac  # type: ignore[no-any-return]


def _read_limits(lb: Any, ub: Any, rows: int, name: str) -> Limits:
    lower, upper = _for_each_row(lb, rows, f"{name}.lb"), _for_each_row(ub, rows, f"{name}.ub")
    if not (is_sound := (lower <= upper) & (lower < np.inf) & (upper > -np.inf)).all():
        row = int(np.argmin(is_sound))
        raise ValueError(f"Row {row} of {name} has lb {lower[row]} and ub {upper[row]}; a number must fit between.")
    return Limits(lower, upper)


def _for_each_row(entries: Any, rows: int, name: str) -> Vector:
    array = real_copy(entries, name).ravel()
    if array.size not in (1, rows):
        raise ValueError(f"{name} has {array.size} entries; it must have one, or one for each of the {rows} rows.")
    return np.full(rows, array)


def _dense(matrix: Any) -> Any:
    return matrix.toarray() if hasattr(matrix, "toarray") else matrix
