"""SciPy's conventions, each through scipy.optimize.minimize and by a direct call."""

import functools
import sys
from fractions import Fraction

import numpy as np
import pytest
import scipy.optimize
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import Bounds, OptimizeResult, OptimizeWarning

import gradsamp
from gradsamp import Status
from objectives import VALLEY_START, kinks, on_call, raiser, recording, valley


@pytest.fixture(params=["scipy", "direct"])
def minimize(request):
    if request.param == "direct":
        return gradsamp.minimize
    return functools.partial(scipy.optimize.minimize, method=gradsamp.minimize)


def test_the_result_is_scipys_and_true(minimize):
    objective = recording(valley)
    result = minimize(objective, VALLEY_START, jac=True)

    assert isinstance(result, OptimizeResult)
    assert result.success is True and result.status == 0 and "tolerance" in result.message
    assert_allclose(result.x, [2, 4], atol=1e-3)
    assert result.fun == valley(result.x)[0] == min(valley(x)[0] for x in objective.calls)
    assert_array_equal(result.jac, valley(result.x)[1])
    assert result.nfev == result.njev == len(objective.calls) and 0 < result.nit <= result.nfev
    assert 0 < result.objective_time <= result.elapsed
    assert "success" in repr(result)


def test_the_certificate_can_be_checked(minimize):
    result = minimize(kinks, np.zeros(6), jac=True)
    weights, points = result.certificate
    assert weights.min() > 0 and weights.sum() == pytest.approx(1)
    assert np.linalg.norm(points - result.x, axis=1).max() <= result.radius * (1 + 1e-9)
    mean = weights @ [kinks(point)[1] for point in points]
    assert np.abs(mean).max() == pytest.approx(result.stationarity, abs=1e-12)


def test_a_separate_jac_gives_the_same_solve(minimize):
    together = minimize(valley, VALLEY_START, jac=True)
    apart = minimize(lambda x: valley(x)[0], VALLEY_START, jac=lambda x: valley(x)[1])
    assert_array_equal(apart.x, together.x)
    assert (apart.nfev, apart.njev) == (together.nfev, together.njev)


@pytest.mark.parametrize("jac", [None, False, "2-point", "3-point"])
def test_without_jac_it_takes_differences(minimize, jac):
    objective = recording(lambda x: kinks(x)[0])
    result = minimize(objective, np.zeros(3), jac=jac)
    assert_allclose(result.x, [1, 2, 3], atol=1e-3)
    assert result.nfev == len(objective.calls) and result.njev == 0


@pytest.mark.parametrize("n", [2, 6])
def test_without_jac_the_minimum_is_a_success(n):
    result = gradsamp.minimize(lambda x: kinks(x)[0], np.zeros(n))
    assert result.success and result.fun < 1e-3


def test_without_jac_the_result_has_the_estimate(minimize):
    result = minimize(lambda x: kinks(x)[0], np.zeros(3), bounds=[(5, 9), (-9, 0), (5, 9)])
    assert_allclose(result.jac, [1, -2, 3], rtol=1e-4)


@pytest.mark.parametrize("jac", [True, None])
def test_jac_is_nan_where_there_is_none(minimize, jac):
    result = minimize(lambda x: (np.inf, x) if jac else np.inf, [1, 2], jac=jac)
    assert result.status == Status.NON_FINITE_START and np.isnan(result.jac).tolist() == [True, True]


@pytest.mark.parametrize("x0, form", [([0, 0], tuple), ([0, 0], list), ([0], lambda pair: (pair[0], pair[1][0]))])
def test_a_forgotten_jac_is_named(minimize, x0, form):
    with pytest.raises(TypeError, match="pass jac=True"):
        minimize(lambda x: form(kinks(x)), x0)


@pytest.mark.parametrize("args", [(np.array([4.0, -2.0]),), np.array([4.0, -2.0])], ids=["tuple", "bare"])
def test_args_reach_fun_and_jac(minimize, args):
    def value(x, centre):
        return kinks(x, centre)[0]

    for fun, jac in (kinks, True), (value, lambda x, centre: kinks(x, centre)[1]), (value, None):
        assert_allclose(minimize(fun, [0, 0], args, jac=jac).x, [4, -2], atol=1e-3)


@pytest.mark.parametrize("bounds, solution", [
    ([(2, 5), (None, None), (None, 1)], [2, 2, 1]),
    (np.array([[2, 5], [-np.inf, np.inf], [0, 1]]), [2, 2, 1]),
    ([(np.array([2]), 5), (0, 0), (np.float32(0), np.inf)], [2, 0, 3]),
    (Bounds([2, -np.inf, 0], [5, np.inf, 1]), [2, 2, 1]),
    ([(1.5, 2.5)], [1.5, 2, 2.5]),
    (Bounds(1.5, 2.5), [1.5, 2, 2.5]),
    (Bounds([None, 3, None], [0, None, None]), [0, 3, 3]),
    (Bounds(7, 7), [7, 7, 7]),
])
@pytest.mark.parametrize("jac", [True, None])
def test_bounds(minimize, bounds, solution, jac):
    result = minimize(kinks if jac else lambda x: kinks(x)[0], [-9, 9, 9], jac=jac, bounds=bounds)
    assert_allclose(result.x, solution, atol=1e-3)


def test_the_objective_stays_within_the_bounds(minimize):
    objective = recording(kinks)
    minimize(objective, [-9, 9, 9], jac=True, bounds=Bounds(1.5, 2.5))
    assert 1.5 <= np.min(objective.calls) and np.max(objective.calls) <= 2.5


@pytest.mark.parametrize("bounds, words", [
    ([(0, 1)] * 3, "3 pairs"), ([(0, 1), (2, 1)], r"lower\[1\]"), ([(0, np.nan), (0, 1)], r"upper\[0\]"),
    ((0, 1), "pair for each"), (Bounds([0, 0, 0], [1, 1, 1]), "bounds.lb has shape"),
])
def test_bad_bounds(minimize, bounds, words):
    with pytest.raises(ValueError, match=words):
        minimize(valley, VALLEY_START, jac=True, bounds=bounds)


@pytest.mark.parametrize("constraints", [(), [], np.array([]), None])
def test_no_constraints_are_fine(minimize, constraints):
    result = minimize(valley, VALLEY_START, jac=True, constraints=constraints)
    assert result.success and result.maxcv == 0 and result.multipliers.size == 0


def test_tol_is_the_tolerance(minimize):
    loose, tight = (minimize(kinks, np.zeros(5), jac=True, tol=tol) for tol in (1e-1, 1e-9))
    assert loose.success and tight.success and tight.radius <= 1e-8 and loose.radius > 1e-4


@pytest.mark.parametrize("options, status, field, value", [
    ({"maxiter": 3}, Status.ITERATION_LIMIT, "nit", 3),
    ({"maxiter": 0}, Status.ITERATION_LIMIT, "fun", 19),
    ({"maxiter": 2.0}, Status.ITERATION_LIMIT, "nit", 2),
    ({"maxiter": 2.5}, Status.ITERATION_LIMIT, "nit", 2),
    ({"maxiter": np.array(2)}, Status.ITERATION_LIMIT, "nit", 2),
    ({"maxfev": np.int32(4)}, Status.EVALUATION_LIMIT, "nfev", 4),
    ({"maxfun": 4, "preset": "paper_exact"}, Status.EVALUATION_LIMIT, "nfev", 4),
    ({"time_limit": 0}, Status.TIME_LIMIT, "nfev", 1),
    ({"target": 19}, Status.TARGET_REACHED, "success", True),
    ({"maxiter": None, "maxfev": np.inf, "seed": 2**64 - 1, "disp": False}, Status.STATIONARY, "success", True),
    ({"maxiter": 2**64 + 1, "backend": "managed"}, Status.STATIONARY, "success", True),
])
def test_options(minimize, options, status, field, value):
    result = minimize(valley, VALLEY_START, jac=True, options=options)
    assert (result.status, result[field]) == (status, value)
    assert result.success == (status in (Status.STATIONARY, Status.TARGET_REACHED))
    assert (result.certificate is None) == (status != Status.STATIONARY)


def test_the_message_names_a_forgotten_entry_of_the_gradient(minimize):
    result = minimize(lambda x: (kinks(x)[0], kinks(x)[1] * [1, 0]), [0, 0], jac=True)
    assert not result.success and "x[1]" in result.message and "gradsamp.check_gradient" in result.message


def test_the_limit_of_precision_is_a_success(minimize):
    result = minimize(lambda x: (kinks(x)[0] + 1e12, kinks(x)[1]), [0.3, 0.1], jac=True)
    assert (result.status, result.success, result.certificate) == (Status.CONVERGED_TO_PRECISION, True, None)
    assert kinks(result.x)[0] < 1e-3 and "precision" in result.message


@pytest.mark.parametrize("options", [
    {"typical_sizes": 100}, {"typical_sizes": [1e-2] * 15 + [10] * 15}, {"noise": 1e-5}, {"memory_budget": 1e5},
])
def test_an_option_changes_the_path_but_not_the_minimum(minimize, options):
    usual, changed = (minimize(kinks, np.zeros(30), jac=True, options=given) for given in ({}, options))
    assert changed.success and changed.fun < 0.1
    assert (changed.nfev, changed.fun, changed.radius) != (usual.nfev, usual.fun, usual.radius)


def test_history_chooses_limited_memory(minimize):
    dense, limited = (minimize(valley, VALLEY_START, jac=True, options={"history": pairs}) for pairs in (None, 5))
    assert limited.fun < 1e-5 and limited.fun != dense.fun


@pytest.mark.parametrize("options, error, words", [
    ({"maxiter": -1}, ValueError, "maxiter is -1"), ({"seed": 2.5}, ValueError, "whole number"),
    ({"maxiter": np.nan}, ValueError, "whole number"), ({"tol": -1}, ValueError, "tol is -1"),
    ({"seed": -1}, ValueError, "seed is -1"), ({"tol": "tight"}, TypeError, "tol is 'tight'"),
    ({"preset": "fast"}, ValueError, "paper_exact"), ({"backend": 1}, TypeError, "backend is 1"),
    ({"typical_sizes": [1, 0]}, ValueError, r"^typical_sizes\[1\] is 0"), ({"noise": -1}, ValueError, "noise is -1"),
    ({"typical_sizes": [1, 1, 1]}, ValueError, "typical_sizes has shape"), ({"threads": 0}, ValueError, "threads is 0"),
    ({"memory_budget": 10}, MemoryError, "memory_budget, 10,"),
])
def test_bad_options(minimize, options, error, words):
    with pytest.raises(error, match=words):
        minimize(valley, VALLEY_START, jac=True, options=options)


def test_what_it_cannot_use_is_a_warning(minimize):
    with pytest.warns(OptimizeWarning, match="Unknown solver options: gtol, shape"):
        assert minimize(valley, VALLEY_START, jac=True, options={"gtol": 1, "shape": [], "maxiter": 1}).nit == 1
    with pytest.warns(RuntimeWarning, match="Hessian"):
        assert minimize(valley, VALLEY_START, jac=True, hess=raiser(AssertionError())).success


def test_only_disp_prints(minimize, capfd):
    minimize(valley, VALLEY_START, jac=True)
    assert capfd.readouterr() == ("", "")
    result = minimize(valley, VALLEY_START, jac=True, options={"disp": True})
    assert result.message in capfd.readouterr().out


def test_both_callback_signatures_see_every_iteration(minimize):
    points, states = [], []
    result = minimize(valley, VALLEY_START, jac=True, callback=points.append)
    minimize(valley, VALLEY_START, jac=True, callback=lambda *, intermediate_result: states.append(intermediate_result))

    assert [state.nit for state in states] == list(range(1, result.nit + 1))
    assert all(isinstance(state, OptimizeResult) and state.fun == valley(state.x)[0] for state in states)
    assert_array_equal(points, [state.x for state in states])


@pytest.mark.parametrize("callback", [
    lambda xk: next(iter(())), lambda intermediate_result: next(iter(())),
], ids=["xk", "intermediate_result"])
def test_stop_iteration_in_the_callback_ends_the_solve(minimize, callback):
    result = minimize(valley, VALLEY_START, jac=True, callback=callback)
    assert (result.status, result.success, result.nit) == (99, False, 1)
    assert "StopIteration" in result.message and result.fun == valley(result.x)[0]


def test_a_callbacks_annotations_are_not_evaluated(minimize):
    # Before Python 3.14, only quotes defer an annotation.
    missing = "Missing" if sys.version_info >= (3, 14) else "'Missing'"
    scope = {"seen": []}
    exec(f"def callback(intermediate_result: {missing}): seen.append(intermediate_result.nit)", scope)
    minimize(valley, VALLEY_START, jac=True, callback=scope["callback"], options={"maxiter": 2})
    assert scope["seen"] == [1, 2]


def test_a_callbacks_return_value_is_ignored(minimize):
    assert minimize(valley, VALLEY_START, jac=True, callback=lambda xk: True).success


@pytest.mark.parametrize("x0", [
    [0, 5], (0.0, 5.0), np.array([0, 5]), np.array([0.0, 9, 5, 9])[::2], np.array([5.0, 0.0])[::-1],
    np.array([0, 5], np.float32), np.array([0, 5], ">f8"), np.frombuffer(np.array([0.0, 5.0]).tobytes()),
])
def test_any_real_sequence_is_a_start_and_stays_as_it_was(minimize, x0):
    assert_array_equal(minimize(kinks, x0, jac=True).x, minimize(kinks, np.array([0.0, 5.0]), jac=True).x)
    assert list(x0) == [0, 5]


@pytest.mark.parametrize("convert", [
    list, tuple, lambda g: g.astype(int), lambda g: g.astype(np.float32), lambda g: np.repeat(g, 2)[::2],
    lambda g: g.astype(">f8"), lambda g: [Fraction(entry) for entry in g],
    lambda g: g[np.newaxis], lambda g: g[:, np.newaxis],
])
def test_any_real_sequence_is_a_gradient(minimize, convert):
    result = minimize(lambda x: (kinks(x)[0], convert(kinks(x)[1])), [0, 5], jac=True)
    assert_array_equal(result.x, minimize(kinks, [0, 5], jac=True).x)


def test_one_variable_may_use_scalars_or_arrays(minimize):
    for objective in (lambda x: (abs(x - 3), np.sign(x - 3)), lambda x: (abs(x[0] - 3), 1 if x[0] >= 3 else -1)):
        assert minimize(objective, 0, jac=True).x == pytest.approx([3], abs=1e-4)


@pytest.mark.parametrize("returned, error, words", [
    ((1.0, np.zeros(3)), ValueError, r"gradient has shape \(3,\).*\(2,\)"),
    ((1.0, np.zeros(1)), ValueError, "gradient has shape"),
    ((1.0, np.zeros((2, 2))), ValueError, "gradient has shape"),
    ((1.0, 0.0), ValueError, "gradient has shape"),
    ((1.0, None), TypeError, "gradient must consist of real"),
    ((1.0, np.zeros(2, complex)), TypeError, "gradient must consist of real"),
    ((np.ones(2), np.zeros(2)), ValueError, "must be a scalar"),
    ((None, np.zeros(2)), TypeError, "value must consist of real"),
    (("1", np.zeros(2)), TypeError, "value must consist of real"),
    (1.0, TypeError, r"must return \(value, gradient\)"),
    (np.float64(1), TypeError, r"must return \(value, gradient\)"),
])
def test_a_wrong_return_is_a_clear_error(minimize, returned, error, words):
    with pytest.raises(error, match=words):
        minimize(lambda x: returned, [0, 0], jac=True)


@pytest.mark.parametrize("x0, error, words", [
    ([], ValueError, "x0 has shape"), ([[1, 2]], ValueError, "one dimension"), ([0, np.nan], ValueError, r"x\[1\]"),
    ([1j, 0], TypeError, "x0 must consist of real"),
])
def test_a_wrong_start_is_a_clear_error(x0, error, words):
    with pytest.raises(error, match=words):
        gradsamp.minimize(kinks, x0, jac=True)


def test_kept_arrays_stay_valid(minimize):
    kept = []

    def objective(x):
        kept.append((x, x.tolist()))
        return valley(x)

    minimize(objective, VALLEY_START, jac=True, callback=lambda xk: kept.append((xk, xk.tolist())))
    assert all(x.tolist() == entries and x.flags.owndata for x, entries in kept)


def test_user_code_may_overwrite_its_arrays(minimize):
    def spoiling(function):
        def spoil(x):
            answer = function(x)
            x[:] = np.nan
            return answer

        return spoil

    result = minimize(spoiling(lambda x: valley(x)[0]), VALLEY_START, jac=spoiling(lambda x: valley(x)[1]),
                      callback=spoiling(len))
    assert_array_equal(result.x, minimize(valley, VALLEY_START, jac=True).x)


def test_jac_is_not_called_outside_the_domain(minimize):
    def gradient(x):
        assert x[0] > 0
        return 40 - 1 / x

    result = minimize(lambda x: 40 * x[0] - np.log(x[0]) if x[0] > 0 else np.inf, [1], jac=gradient)
    assert result.x == pytest.approx([0.025], rel=1e-3) and result.njev < result.nfev


@pytest.mark.parametrize("error", [LookupError("mine"), StopIteration(), KeyboardInterrupt(), SystemExit(3)])
@pytest.mark.parametrize("call", [1, 4])
@pytest.mark.parametrize("jac", [True, None])
def test_an_exception_in_the_objective_comes_out_unchanged(minimize, error, call, jac):
    objective = on_call(call, raiser(error), valley if jac else lambda x: valley(x)[0])
    with pytest.raises(type(error)) as caught:
        minimize(objective, VALLEY_START, jac=jac)
    assert caught.value is error and len(objective.calls) == call
    assert "action" in [entry.name for entry in caught.traceback]


def test_an_exception_in_jac_or_the_callback_comes_out_unchanged(minimize):
    error = TypeError("mine")
    for hooks in {"jac": raiser(error)}, {"callback": raiser(error)}:
        with pytest.raises(TypeError) as caught:
            minimize(lambda x: valley(x)[0], VALLEY_START, **hooks)
        assert caught.value is error
