"""One solve, called as scipy.optimize.minimize calls a custom method."""

import warnings
from typing import Any, Callable, Mapping, Optional

from numpy.typing import ArrayLike

from ._arrays import as_start
from ._constraints import as_list
from ._library import UnknownOptionError
from ._options import merged, preset_first
from ._results import OptimizeResult, OptimizeWarning, prefer_scipy
from ._solver import Solver


def minimize(fun: Callable[..., Any], x0: ArrayLike, args: Any = (), *, jac: Any = None, hess: Any = None,
             hessp: Any = None, bounds: Any = None, constraints: Any = (),
             callback: Optional[Callable[..., Any]] = None, options: Optional[Mapping[str, Any]] = None,
             **more_options: Any) -> OptimizeResult:
    """Finds a local minimum of a function that may have kinks.

    Parameters
    ----------
    fun : callable
        ``fun(x, *args)`` returns the value. NaN or infinity marks a point outside the domain.
    x0 : array_like
        The start. It is not changed.
    args : tuple
        Passed on to `fun` and `jac`.
    jac : callable, True or None
        ``jac(x, *args)`` returns a gradient; at a kink, that of any active piece. If True, `fun` returns
        ``(value, gradient)``. If None, each gradient takes n more calls of `fun`, by differences.
    hess, hessp
        Not used; giving one raises a warning.
    bounds : scipy.optimize.Bounds, or a (min, max) pair for each variable, or a list of one pair for all
        None or infinity means no bound. `fun` is never called outside them.
    constraints : LinearConstraint, NonlinearConstraint, dict, or a sequence of them
        As SciPy defines them. They may have kinks, and `x0` may break them. `fun` is called only where the linear
        ones hold, differences aside. If any nonlinear one has no Jacobian, the solver takes differences of them all.
    callback : callable
        Called after each iteration with the best point, as ``callback(xk)`` or ``callback(intermediate_result)``.
        Raising StopIteration ends the solve.
    options, **more_options
        tol, maxiter, maxfev, time_limit, target, typical_sizes, noise, history, memory_budget, threads, seed, backend,
        preset, workers and disp, in a dict or as keywords. `workers` is a number of processes, or a map-like
        callable. It evaluates `fun` at points that do not depend on each other, and does not change the answer.

    Returns
    -------
    OptimizeResult
        With the best point `x`, and `fun`, `jac`, `success`, `status`, `message`, `nit`, `nfev`, `njev`,
        `stationarity`, `radius` and `certificate`. Of the constraints it has `maxcv`, `constr_violation`,
        `violations`, `constraint_terms`, and multipliers as SLSQP's `multipliers` and as trust-constr's `v`.
    """
    if hess is not None or hessp is not None:
        warnings.warn("gradsamp does not use Hessian information (hess, hessp).", RuntimeWarning, stacklevel=2)

    settings = merged(more_options, options)
    display = settings.pop("disp", False)
    x = as_start(x0)
    with Solver(x.size) as solver:
        _configure(solver, settings)
        if bounds is not None:
            solver.set_bounds(bounds)
        if given := as_list(constraints):
            solver.set_constraints(given)
        result = solver.minimize(fun, x, args, jac=jac, callback=callback)

    if display:
        print(f"{result.message}\nValue {result.fun:.10g}, {result.nit} iterations, {result.nfev} evaluations.")
    return result


# scipy.optimize.shgo takes its method for a string, and looks up by this name which arguments to pass on.
setattr(minimize, "lower", lambda: "_custom")


def _configure(solver: Solver, settings: dict[str, Any]) -> None:
    """SciPy may pass parameters that do not exist yet, so an unknown one is a warning, as in its own methods."""
    unknown = []
    for key, value in preset_first(settings):
        try:
            solver.set_options(**{key: value})
        except UnknownOptionError:
            unknown.append(key)
    if unknown:
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", prefer_scipy(OptimizeWarning), stacklevel=3)
