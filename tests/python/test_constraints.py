"""SciPy's forms of a constraint, against closed forms, linear programs and SciPy's own methods."""

import functools
import math
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import LinearConstraint, NonlinearConstraint, OptimizeWarning, linprog

import gradsamp
from gradsamp import Status
from objectives import kinks, on_call, outcome, raiser, recording

minimize = functools.partial(scipy.optimize.minimize, method=gradsamp.minimize)
NEVER = raiser(AssertionError("It was called."))

# On the plane x + y + z = 0, `kinks` is 14 - y - 2 z. Within the disc y^2 + z^2 <= 5 that is least at SOLUTION.
START, SOLUTION = [4, 5, -6], [-3, 1, 2]


def disc(x):
    return x[1] ** 2 + x[2] ** 2


def disc_slope(x):
    return np.array([0, 2 * x[1], 2 * x[2]])


def both(x):
    return [x.sum(), disc(x)]


def both_slopes(x):
    return np.array([np.ones(3), disc_slope(x)])


PLANE = LinearConstraint([1, 1, 1], 0, 0)
DISC = NonlinearConstraint(disc, -np.inf, 5, disc_slope)
PLANE_DICT = {"type": "EQ", "fun": np.sum, "jac": np.ones_like}
DISC_DICT = {"type": "ineq", "fun": lambda x, r: r - disc(x), "jac": lambda x, r: -disc_slope(x), "args": (5,)}

FORMS = {
    "classes": [PLANE, DISC],
    "sparse": (LinearConstraint(sparse.csr_matrix(np.ones((1, 3))), 0, 0),
               NonlinearConstraint(disc, 0, [5], lambda x: sparse.coo_matrix(disc_slope(x)[np.newaxis]))),
    "2-point": [PLANE, NonlinearConstraint(disc, -np.inf, 5)],
    "3-point": [NonlinearConstraint(disc, -np.inf, 5, "3-point"), PLANE],
    "vector": NonlinearConstraint(both, [0, -np.inf], [0, 5], both_slopes),
    "dicts": (PLANE_DICT, DISC_DICT),
    "vector dict": [PLANE, {"type": "Ineq", "fun": lambda x, a, b: [a - disc(x), b - x[0]], "args": [5, 9]}],
    "some Jacobians": [{"type": "eq", "fun": np.sum, "jac": None}, DISC],
    "idle rows": [LinearConstraint(np.eye(3)), PLANE, PLANE, {"type": "ineq", "fun": lambda x: [], "jac": NEVER}, DISC],
}


@pytest.mark.parametrize("jac", [True, None])
@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_solved(form, jac):
    result = minimize(kinks if jac else lambda x: kinks(x)[0], START, jac=jac, constraints=FORMS[form])
    assert result.success and result.fun == pytest.approx(9, abs=1e-4)
    assert_allclose(result.x, SOLUTION, atol=1e-2)
    assert max(abs(result.x.sum()), disc(result.x) - 5) <= 1e-6 and result.maxcv == result.constr_violation <= 1e-6
    assert not np.concatenate(result.violations).any()


def test_a_minimax_fit_is_that_of_a_linear_program_and_stays_on_its_rows():
    t = np.linspace(0, 1, 30)
    design, y, rising = np.vander(t, 5), np.sin(4 * t), np.diff(np.vander(t[::5], 5), axis=0)

    def largest(x):
        residuals = design @ x - y
        worst = np.argmax(np.abs(residuals))
        return abs(residuals[worst]), np.copysign(1, residuals[worst]) * design[worst]

    objective, column = recording(largest), np.ones((30, 1))
    result = minimize(objective, -np.ones(5), jac=True, bounds=[(-9, 9)], constraints=LinearConstraint(rising, 0))
    exact = linprog(np.eye(6)[5], np.block([[design, -column], [-design, -column], [-rising, 0 * column[:5]]]),
                    np.r_[y, -y, np.zeros(5)], bounds=(-9, 9))
    assert result.success and result.fun == pytest.approx(exact.fun, rel=1e-5)
    assert (rising @ np.transpose(objective.calls)).min() >= -1e-12


def test_the_certificate_can_be_checked():
    slopes = {(0, 0): lambda x: -np.eye(3)[0], (2, 0): lambda x: np.eye(3)[2], (2, 1): disc_slope}
    result = minimize(kinks, START, jac=True, constraints=[
        {"type": "ineq", "fun": lambda x: 9 - x[0], "jac": slopes[0, 0]}, PLANE,
        NonlinearConstraint(lambda x: [x[2], disc(x)], -9, 5, lambda x: [slopes[2, 0](x), disc_slope(x)])])

    weights, points = result.certificate
    total = weights @ [kinks(point)[1] for point in points] + result.v[1] @ PLANE.A
    for constraint, row, multiplier, point in result.constraint_terms:
        assert np.linalg.norm(point - result.x) <= result.radius * (1 + 1e-9)
        total += multiplier * slopes[constraint, row](point)
    assert np.abs(total).max() == pytest.approx(result.stationarity, abs=1e-12) and result.stationarity < 1e-5


@pytest.mark.filterwarnings("ignore::scipy.optimize.OptimizeWarning", "ignore:delta_grad")
def test_the_multipliers_are_laid_out_as_scipys_own():
    # Variable i is drawn to i + 1, and one row holds it at 0 or -1. The slope there is that row's multiplier.
    target, rows = np.arange(1.0, 7), np.eye(6)
    program = {"fun": lambda x: ((x - target) ** 2).sum() / 2, "jac": lambda x: x - target, "x0": -np.ones(6) / 2}
    program["constraints"] = [
        LinearConstraint(rows[:2], [-9, 0], [0, 0]),
        {"type": "ineq", "fun": lambda x: -x[2], "jac": lambda x: -rows[2]},
        NonlinearConstraint(lambda x: x[3:5] * [1, -1], [-np.inf, 1], [0, 9], lambda x: rows[3:5] * [[1], [-1]]),
        {"type": "eq", "fun": lambda x: x[5], "jac": lambda x: rows[5]},
    ]
    ours, slsqp, trust = (minimize(**program, method=method) for method in (gradsamp.minimize, "SLSQP", "trust-constr"))

    assert_allclose(ours.multipliers, [-2, -6, 3, 6, 4, 0, 0, 1], atol=1e-4)
    if "multipliers" in slsqp:  # Older releases of SciPy have none.
        assert_allclose(ours.multipliers, slsqp.multipliers, atol=1e-4)
    assert list(map(len, ours.v)) == list(map(len, trust.v))
    assert_allclose(np.concatenate(ours.v), np.concatenate(trust.v), atol=1e-2)


@pytest.mark.parametrize("constraints, violations", [
    ([PLANE, DISC], [0, 4]), ([LinearConstraint([0, 1, 0], ub=1), LinearConstraint([1, 0, 0], -9)], [2, 0]),
], ids=["nonlinear", "linear"])
def test_an_infeasible_problem_shows_its_rows(constraints, violations):
    result = minimize(kinks, START, jac=True, bounds=[(None, None), (3, 9), (None, None)], constraints=constraints)
    assert (result.status, result.success) == (Status.INFEASIBLE, False) and "constraints" in result.message
    assert_allclose(np.concatenate(result.violations), violations, atol=1e-4)
    assert result.maxcv == pytest.approx(max(violations), abs=1e-4)


def test_keep_feasible_holds_for_the_iterates_and_warns_of_other_points():
    iterates = []
    with pytest.warns(OptimizeWarning, match=r"constraints\[1\] has keep_feasible") as warned:
        result = minimize(kinks, [0, 0, 0], jac=True, callback=iterates.append, constraints=[
            LinearConstraint([1, 1, 1], ub=0, keep_feasible=True),
            NonlinearConstraint(disc, -np.inf, 5, disc_slope, keep_feasible=True),
            NonlinearConstraint(np.sum, 0, 0, np.ones_like, keep_feasible=True)])
    assert len(warned) == 1 and result.success and max(map(disc, iterates)) <= 5 + 1e-6


def test_rows_are_counted_within_the_bounds_and_on_the_linear_rows():
    def logarithms(x):
        return math.log(x[0]) + math.log(x[1])

    result = minimize(kinks, [-5, -5], jac=True, bounds=[(0.5, 9), (None, None)],
                      constraints=[LinearConstraint([0, 1], 0.5), NonlinearConstraint(logarithms, math.log(8), np.inf)])
    assert result.success and result.fun == pytest.approx(3, abs=1e-4)


def test_no_jacobian_is_asked_for_outside_a_constraints_domain():
    def slope(x):
        assert x[0] > 0
        return 1 / x

    result = minimize(lambda x: (x[0], 1), [5], jac=True, constraints=NonlinearConstraint(
        lambda x: math.log(x[0]) if x[0] > 0 else np.nan, -3, np.inf, slope))
    assert result.success and result.x == pytest.approx([math.exp(-3)], rel=1e-4)


@pytest.mark.parametrize("error", [LookupError("mine"), StopIteration(), KeyboardInterrupt()])
@pytest.mark.parametrize("call", [1, 2, 5])
@pytest.mark.parametrize("place", ["fun", "jac"])
def test_an_exception_in_a_constraint_comes_out_unchanged_and_spares_the_solver(error, call, place):
    functions = {"fun": disc, "jac": disc_slope}
    failing = functions[place] = on_call(call, raiser(error), functions[place])
    solver = gradsamp.Solver(3, constraints=[PLANE, NonlinearConstraint(lb=-np.inf, ub=5, **functions)])
    with pytest.raises(type(error)) as caught:
        solver.minimize(kinks, START, jac=True)
    assert caught.value is error and len(failing.calls) == call
    assert outcome(solver.minimize(kinks, START, jac=True)) == outcome(
        minimize(kinks, START, jac=True, constraints=[PLANE, DISC]))


def test_a_solver_changes_its_constraints_and_keeps_them_after_bad_ones():
    solver = gradsamp.Solver(3, constraints=iter([PLANE, DISC]), workers=map)
    with pytest.raises(ValueError, match="x0 is None"):
        solver.prepare()
    solver.prepare(START)
    with pytest.raises(TypeError, match=r"constraints\[1\]"):
        solver.set_constraints([PLANE, 5])
    solver.set_options(history=5)
    assert solver.minimize(kinks, START, jac=True).fun == pytest.approx(9, abs=1e-4)
    for constraints, least in (PLANE, 6), (None, 0):
        solver.set_constraints(constraints)
        solver.prepare()
        assert solver.minimize(kinks, START, jac=True).fun == pytest.approx(least, abs=1e-4)


@pytest.mark.parametrize("constraint, error, words", [
    (LinearConstraint([1, 1], 0, 1), ValueError, r"constraints\[1\].A has shape \(1, 2\)"),
    (LinearConstraint([[1, 1, 1], [1, 1, np.nan]]), ValueError, "nan in row 1, column 2"),
    (LinearConstraint(np.eye(3), [0, 0, 2], 1), ValueError, r"Row 2 of constraints\[1\] has lb 2.0 and ub 1.0"),
    (SimpleNamespace(A=sparse.coo_matrix((10**9, 3)), lb=0, ub=1), MemoryError, "too large"),
    (NonlinearConstraint(both, [0, np.nan], 1), ValueError, r"Row 1 of constraints\[1\] has lb nan"),
    (NonlinearConstraint(both, [0, 0, 0], 1), ValueError, "lb has 3 entries"),
    (NonlinearConstraint(both, 0, 1, jac="exact"), ValueError, "jac of .* is 'exact'"),
    (NonlinearConstraint(lambda x: None, 0, 1), TypeError, r"value of constraints\[1\] must consist of real"),
    ({"fun": disc}, ValueError, "type None"), ({"type": "<=", "fun": disc}, ValueError, "'eq' or 'ineq'"),
    ({"type": "eq"}, ValueError, "no 'fun'"), ({"type": "eq", "fun": 0}, TypeError, "must be callable"),
    (disc, TypeError, "must be a LinearConstraint"),
])
def test_a_bad_constraint_is_named_before_the_objective_is_called(constraint, error, words):
    with pytest.raises(error, match=words):
        minimize(NEVER, START, jac=True, constraints=[PLANE, constraint])


@pytest.mark.parametrize("fun, jac, words", [
    (both, lambda x: both_slopes(x).T, r"Jacobian of constraints\[0\] has shape \(3, 2\); it must be \(2, 3\)"),
    (lambda x: x[x > 4.5], None, "must always return as many"),
])
def test_a_wrong_return_is_a_clear_error(fun, jac, words):
    with pytest.raises(ValueError, match=words):
        minimize(kinks, START, jac=True, constraints={"type": "eq", "fun": fun, "jac": jac})


@pytest.mark.parametrize("constraint", [PLANE, DISC])
def test_the_papers_presets_refuse_constraints(constraint):
    with pytest.raises(ValueError, match="presets take no constraints"):
        minimize(NEVER, START, constraints=constraint, options={"preset": "paper_exact"})
