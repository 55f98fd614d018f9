"""Programs written for SciPy's own methods, with nothing changed but the method."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import (
    LinearConstraint, NonlinearConstraint, OptimizeWarning, basinhopping, dual_annealing, minimize, rosen, rosen_der,
    shgo)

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

    assert ours.success and set(theirs) - set(ours) <= {"hess_inv"}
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


@pytest.mark.parametrize("constraint", [
    LinearConstraint([1], ub=1.5), NonlinearConstraint(lambda x: x ** 3, -np.inf, 1.5 ** 3),
    {"type": "ineq", "fun": lambda x, most: most - x[0], "args": (1.5,)},
], ids=["linear", "nonlinear", "dict"])
@pytest.mark.parametrize("driver", [
    lambda local: basinhopping(two_wells, [-1.2], niter=20, stepsize=3, seed=1, minimizer_kwargs=local),
    lambda local: shgo(two_wells, [(-4, 3.3)], n=32, sampling_method="sobol", minimizer_kwargs=local),
], ids=["basinhopping", "shgo"])
def test_constraints_hold_inside(driver, constraint):
    assert driver({"method": gradsamp.minimize, "constraints": constraint}).x == pytest.approx([1.5], abs=1e-4)


def test_shgo_passes_its_constraints_on():
    result = shgo(two_wells, [(-4, 3.3)], constraints=[{"type": "ineq", "fun": lambda x: 1.5 - x[0]}], n=32,
                  sampling_method="sobol", minimizer_kwargs={"method": gradsamp.minimize})
    assert result.x == pytest.approx([1.5], abs=1e-4)


def test_hock_schittkowski_71_as_written_for_slsqp():
    result = minimize(
        lambda x: x[0] * x[3] * x[:3].sum() + x[2], [1, 5, 5, 1], method=gradsamp.minimize, bounds=[(1, 5)] * 4,
        constraints=({"type": "ineq", "fun": lambda x: x.prod() - 25}, {"type": "eq", "fun": lambda x: x @ x - 40}))
    assert result.success and result.fun == pytest.approx(17.0140173, rel=1e-6)


@pytest.mark.parametrize("seed", range(3))
def test_basinhopping_keeps_the_least_value_of_a_large_sine_fit(seed):
    t = np.linspace(0, 10, 60)
    y = 2000 * np.sin(1.3 * t + 0.4) + 500 + 100 * np.random.default_rng(seed).laplace(size=t.size)
    local = []

    def deviations(p):
        return np.abs(p[0] * np.sin(p[1] * t + p[2]) + p[3] - y).sum()

    def method(*arguments, **keywords):
        local.append(gradsamp.minimize(*arguments, **keywords))
        return local[-1]

    found = basinhopping(deviations, [1000, 0.5, 0, 0], niter=15, seed=seed, minimizer_kwargs={"method": method})
    least = min(local, key=lambda result: result.fun)
    assert least.success and found.fun == least.fun
