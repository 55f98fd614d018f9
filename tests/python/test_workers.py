"""The option `workers`. The paper's preset samples in rounds, so these solves are sure to have batches."""

import functools
import multiprocessing
import os
from concurrent.futures import ThreadPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import numpy as np
import pytest
import scipy.optimize

import gradsamp
from objectives import fails_away_from, fails_or_sleeps, kinks, outcome, value_of

START = [1, 2, 3, 4, 5, 0]
solve = functools.partial(gradsamp.minimize, x0=START, jac=True, preset="paper_aggregated")


@pytest.fixture(params=["count", "all", "map", "threads", "futures", "pool"])
def workers(request):
    if request.param == "pool":
        with multiprocessing.get_context("forkserver").Pool(2) as pool:
            yield pool.map
    else:
        with ThreadPoolExecutor(3) as threads:
            yield {"count": 2, "all": -1, "map": map, "threads": threads.map,
                   "futures": lambda function, items: [threads.submit(function, item) for item in items]}[request.param]


@pytest.mark.parametrize("preset, fun, args, jac", [
    ("paper_aggregated", kinks, (), True), ("default", kinks, (), True), ("default", value_of, (kinks,), None),
], ids=["samples", "certificates", "differences"])
def test_any_workers_give_the_same_bits(workers, preset, fun, args, jac):
    alone, spread = (
        scipy.optimize.minimize(fun, START, args, gradsamp.minimize, jac, options={"preset": preset, "workers": who})
        for who in (1, workers))
    assert outcome(spread) == outcome(alone) and spread.fun < 1e-3
    assert not multiprocessing.active_children() or callable(workers)


def test_a_solver_keeps_its_workers_until_changed():
    batches = []

    def recording_map(function, items):
        batches.append(len(items))
        return map(function, items)

    solver = gradsamp.Solver(6, preset="paper_aggregated", workers=recording_map)
    solver.minimize(kinks, START, jac=True)
    assert min(batches) > 1
    batches.clear()
    solver.set_options(workers=None)
    solver.minimize(kinks, START, jac=True)
    assert not batches


def test_a_reused_gradient_array_and_a_domain_survive_a_batch():
    gradient = np.empty(6)

    def objective(x):
        value, gradient[:] = kinks(x)
        return (value, gradient) if x[0] >= 0.999 else (np.nan, None)

    assert outcome(solve(objective, workers=map)) == outcome(solve(objective))


def test_an_exception_on_a_worker_reaches_the_caller():
    with pytest.raises(LookupError, match="mine") as raised:
        solve(fails_away_from, args=(os.getpid(), LookupError("mine")), workers=2)
    assert "in fails_away_from" in str(raised.value.__cause__)
    assert not multiprocessing.active_children()


class TakesOtherArguments(Exception):
    def __init__(self, first=1, second=2):
        super().__init__(first, second, "mine")


def holding_a_lambda():
    return LookupError("mine", lambda: 0)


@pytest.mark.parametrize("failure, error, words, n", [
    (LookupError, LookupError, None, 1), (SystemExit, SystemExit, None, 1),
    (None, BrokenProcessPool, "exit code 1", 1), (None, BrokenProcessPool, "exit code 1", 100_000),
    (TakesOtherArguments, RuntimeError, "pickled: .*TakesOtherArguments.*mine", 1),
    (holding_a_lambda, RuntimeError, "pickled: LookupError.*mine", 1),
], ids=["raises", "exits", "dies", "dies with items larger than a pipe", "cannot be unpickled", "cannot be pickled"])
def test_a_failure_waits_for_no_other_call(failure, error, words, n):
    with pytest.raises(error, match=words):
        gradsamp.multistart(fails_or_sleeps, np.outer([1, -1, 1, 1, 1, 1], np.ones(n)), (failure,), workers=2)
    assert not multiprocessing.active_children()


def test_a_worker_that_dies_is_an_error_and_no_hang():
    with pytest.raises(BrokenProcessPool):
        solve(fails_away_from, args=(os.getpid(),), workers=2)


def test_a_function_that_cannot_travel_fails_before_any_call():
    with pytest.raises(TypeError, match="top level of a file"):
        solve(lambda x: pytest.fail("It was called."), workers=2)


@pytest.mark.parametrize("workers, error, words", [
    (-2, ValueError, "workers is -2"), (1.5, ValueError, "workers is 1.5"), (np.nan, ValueError, "workers is nan"),
    ("all", TypeError, "workers is 'all'"), (lambda function, items: [], RuntimeError, "gave 0 answers"),
])
def test_bad_workers(workers, error, words):
    with pytest.raises(error, match=words):
        solve(kinks, workers=workers)


def test_a_minimax_fit_of_40_variables_takes_at_most_120_rounds():
    random, batches = np.random.default_rng(0), []
    design, y = random.standard_normal((200, 40)), random.standard_normal(200)

    def largest(x):
        residuals = design @ x - y
        worst = np.argmax(np.abs(residuals))
        return abs(residuals[worst]), np.copysign(1, residuals[worst]) * design[worst]

    def counting_map(function, items):
        batches.append(len(items))
        return map(function, items)

    result = gradsamp.minimize(largest, np.zeros(40), jac=True, workers=counting_map)
    sides = np.column_stack([np.r_[design, -design], -np.ones(400)])
    exact = scipy.optimize.linprog(np.eye(41)[40], sides, np.r_[y, -y], bounds=(None, None))
    assert result.success and result.fun == pytest.approx(exact.fun, rel=1e-5)
    assert len(batches) + result.nfev - sum(batches) <= 120
