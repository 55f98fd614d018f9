"""The reusable solver and the gradient checker."""

import pickle
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import gradsamp
from gradsamp import Solver, Status
from native_support import version
from objectives import VALLEY_START, kinks, on_call, raiser, recording, valley


def test_a_solver_is_as_new_after_an_exception_and_a_callback():
    solver = Solver(2)
    with pytest.raises(KeyError):
        solver.minimize(on_call(9, raiser(KeyError())), VALLEY_START, jac=True, callback=len)
    assert_array_equal(solver.minimize(kinks, [0, 0], jac=True).x, gradsamp.minimize(kinks, [0, 0], jac=True).x)


def test_settings_last_until_changed():
    solver = Solver(3, bounds=[(2, 5)] * 3, maxiter=0)
    assert solver.minimize(kinks, [0, 0, 9], jac=True).x.tolist() == [2, 2, 5]
    with pytest.raises(ValueError):
        solver.set_options(maxiter=-1)
    with pytest.raises(TypeError, match="no option 'maxitter'"):
        solver.set_options(maxitter=5)
    assert solver.minimize(kinks, [0, 0, 9], jac=True).nit == 0

    solver.set_options(maxiter=None)
    solver.set_bounds(None)
    assert_allclose(solver.minimize(kinks, [0, 0, 9], jac=True).x, [1, 2, 3], atol=1e-4)


@pytest.mark.parametrize("warm_start", [False, True])
def test_only_a_warm_start_carries_over(warm_start):
    solver = Solver(8, warm_start=warm_start, maxiter=10)
    first, second = (solver.minimize(kinks, np.zeros(8), jac=True) for _ in range(2))
    assert (first.fun != second.fun) == warm_start


def test_another_thread_can_cancel():
    solver = Solver(2)

    def cancel_from_elsewhere():
        thread = threading.Thread(target=solver.cancel)
        thread.start()
        thread.join()

    result = solver.minimize(on_call(3, cancel_from_elsewhere), VALLEY_START, jac=True)
    assert (result.status, result.nfev, result.success) == (Status.CANCELLED, 3, False)


def test_solves_nest_but_not_in_one_solver():
    solver = Solver(2)

    def nested():
        assert gradsamp.minimize(kinks, [0, 0], jac=True).success
        with pytest.raises(RuntimeError, match="busy"):
            solver.minimize(kinks, [0, 0], jac=True)
        with pytest.raises(RuntimeError, match="busy"):
            solver.set_options(maxiter=1)

    assert solver.minimize(on_call(2, nested), VALLEY_START, jac=True).success


def test_closing_spares_the_solve_under_way():
    with Solver(2) as solver:
        assert solver.minimize(on_call(2, solver.close), VALLEY_START, jac=True).success
    with pytest.raises(ValueError, match="closed"):
        solver.minimize(valley, VALLEY_START, jac=True)


def test_threads_get_the_same_bits_as_alone():
    def solve(n):
        return gradsamp.minimize(kinks, np.zeros(n), jac=True).x.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(solve, range(2, 14))) == list(map(solve, range(2, 14)))


def test_wrong_sizes():
    with pytest.raises(ValueError, match="x0 has 3 entries"):
        Solver(2).minimize(kinks, [0, 0, 0], jac=True)
    with pytest.raises(ValueError, match="dimension is -1"):
        Solver(-1)
    with pytest.raises(MemoryError, match="bytes"):
        Solver(2**31 - 1)


def test_it_tells_its_version_and_back_end():
    name, path, reason = Solver(2, backend="managed").backend
    assert (gradsamp.__version__, name, path[:6], reason) == (version(), "managed", "Vector", None)


def test_a_result_can_be_pickled():
    result = gradsamp.minimize(kinks, [0, 0], jac=True)
    assert_array_equal(pickle.loads(pickle.dumps(result)).certificate.points, result.certificate.points)


def test_a_wrong_gradient_ends_in_no_progress_and_the_checker_finds_it():
    def wrong(x):
        return x @ x + 1, np.array([2 * x[0], -1])

    result = gradsamp.minimize(wrong, [1, 5], jac=True)
    assert result.status == Status.NO_PROGRESS and "gradsamp.check_gradient" in result.message

    report = gradsamp.check_gradient(wrong, [1, 5])
    (entry, given, estimated), = report.mismatches
    assert (report.verdict, entry, given) == ("disagrees", 1, -1) and estimated == pytest.approx(10, rel=0.1)
    assert "-1" in str(report)


def test_the_checker_passes_a_kink_and_keeps_to_bounds():
    objective = recording(kinks)
    report = gradsamp.check_gradient(objective, [1, 2], bounds=[(None, None), (2, 3)])
    assert (report.verdict, report.mismatches, report.unchecked) == ("agrees", (), 0)
    assert report.nfev == len(objective.calls) and min(x[1] for x in objective.calls) >= 2


def test_the_checker_passes_exceptions_on_and_needs_a_gradient():
    with pytest.raises(KeyError):
        gradsamp.check_gradient(on_call(3, raiser(KeyError())), VALLEY_START)
    with pytest.raises(ValueError, match="no gradient to check"):
        gradsamp.check_gradient(sum, VALLEY_START, jac=None)
