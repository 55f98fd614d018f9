"""Many starts, given or drawn."""

import itertools
import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint

import gradsamp
from gradsamp import multistart
from objectives import egg_box, fails_away_from, outcome, value_of

BOX = [(-2.4, 2.4)] * 2
IN_EACH_WELL = list(itertools.product(np.arange(5) - 2.2, np.arange(5) - 1.9))


@pytest.mark.parametrize("problem", [{"fun": egg_box, "jac": True}, {"fun": value_of, "args": (egg_box,)}])
def test_it_finds_the_lowest_well_and_ranks_the_rest(problem):
    results = multistart(starts=IN_EACH_WELL, bounds=iter(BOX), **problem)
    assert_allclose(results[0].x, [1, -2], atol=1e-3)
    assert [egg_box(result.x)[0] for result in results] == sorted(result.fun for result in results)
    assert sorted(tuple(result.x0) for result in results) == IN_EACH_WELL


def test_any_workers_give_the_bits_of_separate_solves():
    def solve(workers):
        return multistart(egg_box, 9, jac=True, bounds=BOX, seed=5, options={"workers": workers})

    alone = [outcome(gradsamp.minimize(egg_box, result.x0, jac=True, bounds=BOX, seed=5)) for result in solve(1)]
    with ThreadPoolExecutor(3) as threads:
        for workers in 1, 2, threads.map:
            assert list(map(outcome, solve(workers))) == alone


@pytest.mark.parametrize("bounds", [[(0, 8), (10, 18)], Bounds([0, 10], [8, 18])])
def test_drawn_starts_cover_the_box_and_follow_the_seed(bounds):
    first, again, other = (
        np.array([result.x0 for result in multistart(lambda x: 0, 8, bounds=bounds, seed=seed, maxiter=0)])
        for seed in (1, 1, 2**64 - 1))
    assert np.sort(first.astype(int), axis=0).T.tolist() == [list(range(8)), list(range(10, 18))]
    assert (first == again).all() and (first != other).all()


def test_ties_keep_their_order_and_starts_outside_the_domain_come_last():
    results = multistart(lambda x: np.nan if x[0] < 0 else 4, [[-1], [3], [1], [2]], preset="paper_exact", maxiter=1)
    assert [result.x0[0] for result in results] == [3, 1, 2, -1]


def test_constraints_reach_every_start_on_every_worker():
    def solve(workers):
        constraints = iter([LinearConstraint([0, 1], -1.5), NonlinearConstraint(np.linalg.norm, 0, 1.2)])
        return multistart(egg_box, IN_EACH_WELL, jac=True, constraints=constraints, workers=workers)

    results = solve(1)
    assert_allclose(results[0].x, [0, -1], atol=1e-3)
    assert max(np.linalg.norm(result.x) for result in results) <= 1.2 + 1e-6
    assert list(map(outcome, solve(2))) == list(map(outcome, results))


def test_feasible_results_come_first_and_the_rest_by_violation():
    results = multistart(lambda x: (x[0], 1), [[-3], [2], [-1], [1]], jac=True, maxiter=0,
                         constraints={"type": "ineq", "fun": np.sum, "jac": np.ones_like})
    assert [result.x0[0] for result in results] == [1, 2, -1, -3]


def test_an_exception_on_a_worker_reaches_the_caller():
    with pytest.raises(LookupError, match="mine"):
        multistart(fails_away_from, IN_EACH_WELL, (os.getpid(), LookupError("mine")), jac=True, workers=2)


@pytest.mark.parametrize("starts, bounds, words", [
    (0, BOX, "starts is 0"), (5, None, "finite bounds"), (5, [(0, 1), (0, None)], "finite bounds"),
    (5, [], "0 pairs"), (5, [(1, 0)], r"lower\[0\]"), (5.0, BOX, "must be an int"),
    ([1, 2], None, "a row for each start"), ([[0, 0], [0, np.inf]], None, r"starts\[1\]"), ([[0] * 3], BOX, "2 pairs"),
])
def test_bad_starts(starts, bounds, words):
    with pytest.raises(ValueError, match=words):
        multistart(lambda x: pytest.fail("It was called."), starts, bounds=bounds)
