"""Stacks the user's constraints into the library's linear and nonlinear rows, and sorts its answers back."""

import ctypes
from typing import Any, NamedTuple, Optional

import numpy as np

from . import _library
from ._arrays import Vector
from ._callbacks import view
from ._constraints import Constraint, Limits, Linear, Nonlinear
from ._guard import Guard
from ._handle import Handle
from ._results import ConstraintTerm


class _Block(NamedTuple):
    """A nonlinear constraint, its index in the user's list, and its rows in the library."""

    constraint: Nonlinear
    position: int
    rows: slice
    limits: Limits


class Rows:
    """The constraints of one solver. Making it replaces those that the solver had."""

    def __init__(self, handle: Handle, constraints: list[Constraint], n: int) -> None:
        self._constraints = constraints
        self._n = n
        self._blocks: Optional[list[_Block]] = None if any(isinstance(c, Nonlinear) for c in constraints) else []

        linear = [constraint for constraint in constraints if isinstance(constraint, Linear)]
        matrix = np.concatenate([np.empty((0, n)), *(constraint.matrix for constraint in linear)])
        lower, upper = _stack([constraint.limits for constraint in linear])
        self._linear_count = lower.size
        library = _library.load()
        library.gradsamp_set_linear_constraints(
            handle, lower.size, matrix.ctypes.data, lower.ctypes.data, upper.ctypes.data)
        if self._blocks == []:
            library.gradsamp_set_nonlinear_constraints(handle, 0, None, None, None, None, False)

    @property
    def are_counted(self) -> bool:
        return self._blocks is not None

    def count(self, x: Vector) -> None:
        """Calls each nonlinear constraint once, to learn how many rows it has."""
        blocks, first = [], 0
        for position, constraint in enumerate(self._constraints):
            if isinstance(constraint, Nonlinear):
                rows = constraint.values(x).size
                blocks.append(_Block(constraint, position, slice(first, first + rows), constraint.limits(rows)))
                first += rows
        self._blocks = blocks

    def attach(self, handle: Handle, guard: Guard) -> None:
        """Gives the library the nonlinear rows, once counted. It takes a Jacobian for all of them or for none."""
        if self._blocks:
            lower, upper = _stack([block.limits for block in self._blocks])
            function = _library.ConstraintFunction(guard.wrap(self._evaluate))
            _library.load().gradsamp_set_nonlinear_constraints(
                handle, lower.size, function, None, lower.ctypes.data, upper.ctypes.data,
                all(block.constraint.jac is not None for block in self._blocks))
            handle.constraint_function = function

    def read_outcome(self, handle: Handle) -> dict[str, Any]:
        """The fields of a result that tell of each row."""
        library = _library.load()
        v = self._for_each_constraint(handle, library.gradsamp_get_multipliers)
        return {
            "v": v, "multipliers": _as_slsqp_orders_them(v, self._limits()),
            "violations": self._for_each_constraint(handle, library.gradsamp_get_violations),
            "constraint_terms": self._read_terms(handle),
        }

    def _evaluate(self, user: None, n: int, rows: int, x: int, values: int, jacobian: Optional[int]) -> None:
        """A gradsamp_constraint_function. Outside a constraint's domain it asks for no Jacobian."""
        point, all_values = view(x, n), view(values, rows)
        for constraint, _, place, limits in self._blocks or ():
            all_values[place] = found = constraint.values(point, limits.lower.size)
            if jacobian and found.size and np.isfinite(found).all():
                view(jacobian, rows * n).reshape(rows, n)[place] = constraint.jacobian(point, found.size)

    def _limits(self) -> list[Limits]:
        blocks = iter(self._blocks or ())
        return [c.limits if isinstance(c, Linear) else next(blocks).limits for c in self._constraints]

    def _for_each_constraint(self, handle: Handle, getter: Any) -> list[Vector]:
        if not self._constraints:
            return []
        linear, nonlinear = np.empty(self._linear_count), np.empty(self._blocks[-1].rows.stop if self._blocks else 0)
        getter(handle, linear.ctypes.data, nonlinear.ctypes.data)
        parts = []
        for constraint, limits in zip(self._constraints, self._limits()):
            if isinstance(constraint, Linear):
                part, linear = np.split(linear, [limits.lower.size])
            else:
                part, nonlinear = np.split(nonlinear, [limits.lower.size])
            parts.append(part)
        return parts

    def _read_terms(self, handle: Handle) -> list[ConstraintTerm]:
        library, count, row, multiplier = _library.load(), ctypes.c_size_t(), ctypes.c_size_t(), ctypes.c_double()
        library.gradsamp_certificate_term_count(handle, count)
        terms = []
        for index, point in enumerate(np.empty((count.value, self._n))):
            library.gradsamp_certificate_term(handle, index, row, multiplier, point.ctypes.data)
            block = next(block for block in self._blocks or () if row.value < block.rows.stop)
            terms.append(ConstraintTerm(block.position, row.value - block.rows.start, multiplier.value, point))
        return terms


def _stack(limits: list[Limits]) -> Limits:
    return Limits(_join([part.lower for part in limits]), _join([part.upper for part in limits]))


def _join(parts: list[Vector]) -> Vector:
    return np.concatenate([np.empty(0), *parts])


def _as_slsqp_orders_them(v: list[Vector], limits: list[Limits]) -> Vector:
    """SLSQP states each limit as c(x) = 0 or c(x) >= 0, and lists the equations first.

    Of a constraint that has both kinds of row, SciPy moves the inequalities to the end.
    """
    equations: list[Vector] = []
    inequalities: list[Vector] = []
    moved: list[Vector] = []
    for multipliers, (lower, upper) in zip(v, limits):
        is_equation = lower == upper
        equations.append(-multipliers[is_equation])
        for sign, limit in (-1, lower), (1, upper):
            sides = np.maximum(sign * multipliers[np.isfinite(limit) & ~is_equation], 0)
            (moved if is_equation.any() else inequalities).append(sides)
    return _join(equations + inequalities + moved)
