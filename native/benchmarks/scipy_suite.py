"""SciPy's BFGS and L-BFGS-B beside gradsamp on the 20 problems, all through scipy.optimize.minimize."""

import argparse
import ctypes
import math
import os
import sys
import time
import warnings
from ctypes import byref, c_char_p, c_double, c_size_t, c_void_p
from typing import Any, Optional

import numpy as np
import scipy.optimize

import gradsamp

N = 1000
UNLIMITED = 10**9

# SciPy's caps on iterations and evaluations are lifted, so that only its stopping tests and the clock end a run.
SOLVERS: dict[str, dict[str, Any]] = {
    "gradsamp": {"method": gradsamp.minimize},
    "BFGS": {"method": "BFGS", "options": {"maxiter": UNLIMITED}},
    "L-BFGS-B": {"method": "L-BFGS-B", "options": {"maxiter": UNLIMITED, "maxfun": UNLIMITED}},
    "L-BFGS-B, tests off": {
        "method": "L-BFGS-B", "options": {"maxiter": UNLIMITED, "maxfun": UNLIMITED, "ftol": 0, "gtol": 0},
    },
}


class Problem:
    """One of the oracles of Oracles.cs."""

    def __init__(self, oracles: ctypes.CDLL, index: int) -> None:
        name, best_known, solved_value = c_char_p(), c_double(), c_double()
        self.start = np.empty(N)
        oracles.oracle_open.restype = c_void_p
        self._user = oracles.oracle_open(index, N, byref(name), self.start.ctypes, byref(best_known),
                                         byref(solved_value))
        self._evaluate = oracles.oracle_evaluate
        self._evaluate.argtypes = [c_void_p, c_size_t, c_void_p, c_void_p, c_void_p]
        self.name = (name.value or b"").decode()
        self.best_known, self.solved_value = best_known.value, solved_value.value

    def evaluate(self, x: Any) -> tuple[float, Any]:
        value, gradient = c_double(), np.zeros(N)
        self._evaluate(self._user, N, x.ctypes.data, byref(value), gradient.ctypes.data)
        return value.value, gradient


class Run:
    """One solver on one problem, judged by the least value that it evaluated."""

    def __init__(self, problem: Problem, solver: dict[str, Any], seconds: float) -> None:
        self._problem, self._seconds = problem, seconds
        self._least, self._evaluations = math.inf, 0
        self.solved_after: Optional[tuple[int, float]] = None
        self.timed_out = self.claims_success = False
        self._begun = time.perf_counter()
        try:
            self.claims_success = scipy.optimize.minimize(self._objective, problem.start, jac=True, **solver).success
        except TimeoutError:
            self.timed_out = True

    def _objective(self, x: Any) -> tuple[float, Any]:
        elapsed = time.perf_counter() - self._begun
        if elapsed > self._seconds:
            raise TimeoutError
        value, gradient = self._problem.evaluate(x)
        self._evaluations += 1
        self._least = min(self._least, value)
        if self.solved_after is None and value <= self._problem.solved_value:
            self.solved_after = self._evaluations, elapsed
        return value, gradient

    def __str__(self) -> str:
        if self.solved_after:
            return f"**{self.solved_after[0]:,} in {self.solved_after[1] * 1e3:,.0f} ms**"
        gap = (self._least - self._problem.best_known) / (1 + abs(self._problem.best_known))
        return f"gap {gap:.2g}{' (time)' if self.timed_out else ''}"


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("oracles", help="the library that Oracles.cs is published as")
    parser.add_argument("--seconds", type=float, default=8, help="the limit on each run (default: %(default)s)")
    arguments = parser.parse_args()
    oracles = ctypes.CDLL(arguments.oracles)
    warnings.simplefilter("ignore", RuntimeWarning)  # Overflows in SciPy's line searches.

    # L-BFGS-B's Fortran writes complaints to descriptor 1, where they would land inside the table.
    sys.stdout = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)

    print(f"SciPy {scipy.__version__}, n = {N}, at most {arguments.seconds:g} s a run.\n")
    row("Problem", *SOLVERS)
    row(*["---"] * (1 + len(SOLVERS)))
    table = []
    for index in range(oracles.oracle_count()):
        problem = Problem(oracles, index)
        table.append([Run(problem, solver, arguments.seconds) for solver in SOLVERS.values()])
        row(problem.name, *table[-1])

    columns = list(zip(*table))
    row("Solved", *(sum(run.solved_after is not None for run in runs) for runs in columns))
    row("`success`, yet not solved",
        *(sum(run.claims_success and not run.solved_after for run in runs) for runs in columns))


if __name__ == "__main__":
    main()
