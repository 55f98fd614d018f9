"""Programs written for SciPy's own methods, with nothing changed but the method."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import OptimizeWarning, basinhopping, dual_annealing, minimize, rosen, rosen_der, shgo

import gradsamp


def two_wells(x):
    return min(abs(x[0] + 1) + 1, abs(x[0] - 2))


def two_wells_slope(x):
    return np.sign(x + 1 if abs(x[0] + 1) + 1 < abs(x[0] - 2) else x - 2)


@pytest.mark.parametrize("jac", [rosen_der, None])
@pytest.mark.parametrize("method, options", [
    ("L-BFGS-B", {"maxcor": 20, "ftol": 1e-14, "gtol": 1e-8, "eps": 1e-8, "maxls": 30, "maxfun": 1e5}),
    ("SLSQP", {"ftol": 1e-14, "iprint": 0, "disp": False, "maxiter": 1000.5}),
])
def test_it_agrees_with(method, options, jac):
    program = {"fun": rosen, "x0": [-1, 0, 0], "jac": jac, "bounds": [(-2, 0.5)]}
    theirs = minimize(**program, method=method, options={**options, "maxiter": 1000})
    with pytest.warns(OptimizeWarning, match="ftol"):
        ours = minimize(**program, method=gradsamp.minimize, options=options)

    assert ours.success and set(theirs) - set(ours) <= {"hess_inv", "multipliers"}
    for field in "x", "fun", "jac":
        assert_allclose(ours[field], theirs[field], atol=2e-3)


@pytest.mark.parametrize("jac", [two_wells_slope, None])
@pytest.mark.parametrize("driver", [
    lambda local: basinhopping(two_wells, [-1.2], niter=20, stepsize=3, seed=1, minimizer_kwargs=local),
    lambda local: dual_annealing(two_wells, [(-4, 4)], maxiter=20, seed=1, minimizer_kwargs=local),
    lambda local: shgo(two_wells, [(-4, 3.3)], n=16, sampling_method="sobol", minimizer_kwargs=local),
], ids=["basinhopping", "dual_annealing", "shgo"])
def test_it_is_a_local_solver_for(driver, jac):
    assert driver({"method": gradsamp.minimize, "jac": jac}).x == pytest.approx([2], abs=1e-4)


def test_shgo_passes_its_bounds_on():
    result = shgo(two_wells, [(0.3, 1.5)], minimizer_kwargs={"method": gradsamp.minimize})
    assert result.x == pytest.approx([1.5], abs=1e-4)
