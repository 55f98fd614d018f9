"""samples/DaskCluster, and Dask's map as `workers`."""

import os
import signal
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import linprog

import depots
import gradsamp
import tail_risk
from distributed import Client
from local_cluster import ENVIRONMENT, PATIENCE, LocalCluster
from native_support import ROOT, run
from objectives import fails_away_from, kinks, outcome
from tail_risk import FEE, HEDGES, TAIL

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")  # Dask's, about its own dependencies

SHARDS = [tail_risk.load_shard(index) for index in range(tail_risk.SHARDS)]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = LocalCluster(tmp_path_factory.mktemp("dask"))
    try:
        cluster.workers = [cluster.start_worker(), cluster.start_worker()]
        yield cluster
    finally:
        cluster.stop()


@pytest.fixture
def client(cluster):
    with Client(scheduler_file=cluster.scheduler_file, timeout=PATIENCE) as client:
        client.wait_for_workers(2, timeout=PATIENCE)
        yield client


@pytest.fixture
def end_a_worker(cluster, client):
    """Ends a worker that holds data or has work, by its process id. Another takes its place after the test."""
    ended = []

    def end():
        pids, holdings = client.run(os.getpid), client.has_what()
        busiest = pids[max(holdings, key=lambda address: len(holdings[address]))]
        ended.extend(worker for worker in cluster.workers if worker.pid == busiest)
        ended[0].kill()

    yield end
    assert [worker.wait(PATIENCE) for worker in ended] == [-signal.SIGKILL]
    cluster.workers[cluster.workers.index(ended[0])] = cluster.start_worker()


@pytest.fixture(scope="module")
def hedged_here():
    def objective(x):
        return tail_risk.risk(x, (tail_risk.shard_excess(shard, x) for shard in SHARDS))

    return gradsamp.minimize(objective, tail_risk.START, jac=True, bounds=tail_risk.BOUNDS)


def run_sample(name, *arguments, status=0):
    return run(sys.executable, ROOT / "samples/DaskCluster" / name, *arguments, env=ENVIRONMENT, status=status)


def test_the_hedge_is_that_of_a_linear_program(hedged_here):
    # The variables are the long and the short positions, the threshold, and each scenario's excess.
    losses, gains = (np.concatenate(parts) for parts in zip(*SHARDS))
    count = len(losses)
    exact = linprog(np.r_[np.full(2 * HEDGES, FEE), 1, np.full(count, 1 / (TAIL * count))],
                    sparse.hstack([-gains, gains, -np.ones((count, 1)), -sparse.identity(count)]), -losses,
                    bounds=[(0, tail_risk.LARGEST_POSITION)] * (2 * HEDGES) + [(None, None)] + [(0, None)] * count)
    assert hedged_here.fun == pytest.approx(exact.fun, rel=1e-6)


def test_the_hedge_on_the_cluster_is_one_machines(client, hedged_here):
    output = run_sample("tail_risk.py", client.scheduler.address)
    assert f"after {hedged_here.nfev} evaluations" in output and f"{hedged_here.fun:.6f}" in output


def test_the_hedge_has_the_same_bits_though_a_worker_is_lost(client, end_a_worker, hedged_here):
    def in_mid_solve(intermediate_result):
        if intermediate_result.nit == hedged_here.nit // 2:
            end_a_worker()

    assert outcome(tail_risk.hedge(client, callback=in_mid_solve)) == outcome(hedged_here)


def test_the_multistart_has_the_same_bits_though_a_worker_is_lost(client, end_a_worker):
    def map_then_end(function, starts):
        futures = client.map(function, starts)
        futures[0].result()
        end_a_worker()
        return futures

    assert list(map(outcome, depots.place(map_then_end))) == list(map(outcome, depots.place(1)))


def test_the_depots_end_in_the_towns_on_a_cluster_of_the_samples_own():
    assert f"Depots at {depots.TOWNS.astype(float).tolist()}" in run_sample("depots.py")


def test_dasks_map_evaluates_batches(client):
    spread, alone = (gradsamp.minimize(kinks, [1, 2, 0], jac=True, preset="paper_aggregated", workers=workers)
                     for workers in (client.map, 1))
    assert outcome(spread) == outcome(alone)
    assert_allclose(spread.x, [1, 2, 3], atol=1e-3)


def test_an_exception_on_a_worker_reaches_the_caller(client, monkeypatch):
    failing = {"args": (os.getpid(), LookupError("mine")), "jac": True, "workers": client.map}
    with pytest.raises(LookupError, match="mine"):
        gradsamp.minimize(fails_away_from, [1, 2, 0], preset="paper_aggregated", **failing)
    with pytest.raises(LookupError, match="mine"):
        gradsamp.multistart(fails_away_from, [[0], [1]], **failing)

    monkeypatch.setattr(tail_risk, "load_shard", lambda index: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        tail_risk.hedge(client)


def test_a_bad_address_is_a_clear_error():
    assert "Cannot reach a Dask scheduler at nonsense://" in run_sample("depots.py", "nonsense://", status=1)
