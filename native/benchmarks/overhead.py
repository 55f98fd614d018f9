"""What the Python wrapper adds to an evaluation at n = 100.

The objective replays the answers of an earlier solve, so it costs next to nothing. The library's own clock round each
evaluation, `objective_time`, then holds the wrapper's whole cost: ctypes, the GIL, the checks and the copies.
"""

import functools
import time
from typing import Any, Callable

import numpy as np
import scipy.optimize

import gradsamp

N, EVALUATIONS, REPEATS = 100, 500, 200
WEIGHTS, CENTRE = np.arange(1.0, N + 1), np.sin(np.arange(N))


def record(with_gradient: bool) -> list[Any]:
    answers: list[Any] = []

    def objective(x: Any) -> Any:
        value = WEIGHTS @ np.abs(x - CENTRE)
        answers.append((value, WEIGHTS * np.sign(x - CENTRE)) if with_gradient else value)
        return answers[-1]

    gradsamp.minimize(objective, np.zeros(N), jac=with_gradient, maxfev=EVALUATIONS)
    return answers


def replay(answers: list[Any]) -> Callable[[Any], Any]:
    remaining = iter(answers)
    return lambda x: next(remaining)


def measure(name: str, minimize: Callable[..., Any], arguments: Callable[[], dict[str, Any]]) -> None:
    inside, outside = np.inf, np.inf
    for _ in range(REPEATS):
        given = arguments()
        begun = time.perf_counter()
        result = minimize(x0=np.zeros(N), options={"maxfev": EVALUATIONS}, **given)
        outside = min(outside, time.perf_counter() - begun - result.elapsed)
        inside = min(inside, result.objective_time / result.nfev)
    print(f"| {name} | {inside * 1e6:.2f} | {outside * 1e6:.0f} |")


def main() -> None:
    pairs, values_only = record(True), record(False)
    values, gradients = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
    through_scipy = functools.partial(scipy.optimize.minimize, method=gradsamp.minimize)
    print("| Call | Microseconds an evaluation | Microseconds a solve, for set-up and the result |\n|---|---|---|")
    measure("`jac=True`", gradsamp.minimize, lambda: {"fun": replay(pairs), "jac": True})
    measure("`jac=True`, through SciPy", through_scipy, lambda: {"fun": replay(pairs), "jac": True})
    measure("A separate `jac`", through_scipy, lambda: {"fun": replay(values), "jac": replay(gradients)})
    measure("No `jac`", through_scipy, lambda: {"fun": replay(values_only)})


if __name__ == "__main__":
    main()
