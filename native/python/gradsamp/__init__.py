"""Minimizes functions with kinks, convex or not, by BFGS gradient sampling.

Call `minimize` directly, or pass it as the `method` of `scipy.optimize.minimize`.
A `Solver` serves many solves of one size, and can keep what it has learned between them.
`multistart` solves from many starts, for a function with several local minima.
"""

from . import _library
from ._check import GradientReport, Mismatch, check_gradient
from ._minimize import minimize
from ._multistart import multistart
from ._results import Certificate, ConstraintTerm, Status
from ._solver import Backend, Solver

__all__ = [
    "Backend", "Certificate", "ConstraintTerm", "GradientReport", "Mismatch", "Solver", "Status", "check_gradient",
    "minimize", "multistart",
]


def __getattr__(name: str) -> str:
    # On demand, so that importing the package does not load the library.
    if name == "__version__":
        return str(_library.load().gradsamp_version().decode())
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
