"""Hedges a book against its worst 5% of scenarios, which stay in shards on a Dask cluster's workers.

The mean loss in that tail is the least, over a threshold t, of t + E[max(loss - t, 0)] / 5% (Rockafellar and
Uryasev, 2000). That is a sum over scenarios, so a shard answers with one number and one gradient.
"""

from concurrent.futures import ThreadPoolExecutor
from typing import Any, Iterable

import numpy as np
from numpy.typing import NDArray

import gradsamp
from cluster import connect

Array = NDArray[np.float64]

HEDGES, SHARDS, SCENARIOS_PER_SHARD = 3, 4, 2500
TAIL, FEE, LARGEST_POSITION = 0.05, 0.05, 1.0

# The variables are the position in each hedge, and then the threshold.
START = np.zeros(HEDGES + 1)
BOUNDS = [(-LARGEST_POSITION, LARGEST_POSITION)] * HEDGES + [(-np.inf, np.inf)]


def load_shard(index: int) -> tuple[Array, Array]:
    """For each scenario, the book's loss and the gain of each hedge. These are simulated; yours would be read here."""
    random = np.random.default_rng(index)
    gains = random.standard_t(4, (SCENARIOS_PER_SHARD, HEDGES))
    return 0.6 * gains[:, 0] - 1.5 * gains[:, 1] + 0.5 * random.standard_t(4, SCENARIOS_PER_SHARD), gains


def shard_excess(shard: tuple[Array, Array], x: Array) -> tuple[float, Array]:
    """The sum of the hedged losses beyond the threshold, and its gradient."""
    losses, gains = shard
    excess = losses - (gains * x[:-1]).sum(axis=1) - x[-1]
    in_tail = excess > 0
    return excess[in_tail].sum(), -np.append(gains[in_tail].sum(axis=0), in_tail.sum())


def risk(x: Array, excesses: Iterable[tuple[float, Array]]) -> tuple[float, Array]:
    """The tail's mean loss plus fees. Shards are added in their order, so the bits do not depend on who holds them."""
    value, gradient = x[-1] + FEE * np.abs(x[:-1]).sum(), np.append(np.copysign(FEE, x[:-1]), 1)
    weight = 1 / (TAIL * SHARDS * SCENARIOS_PER_SHARD)
    for excess, slopes in excesses:
        value, gradient = value + weight * excess, gradient + weight * slopes
    return value, gradient


def hedge(client: Any, **options: Any) -> Any:
    # Shards are made by tasks, and not scattered, so that Dask can make them again if their worker is lost.
    shards = client.map(load_shard, range(SHARDS))

    def objective(x: Array) -> tuple[float, Array]:
        return risk(x, client.gather(client.map(shard_excess, shards, x=x, pure=False)))

    # These threads only wait for the cluster. They let the points of a batch be under way together.
    with ThreadPoolExecutor(8) as threads:
        return gradsamp.minimize(objective, START, jac=True, bounds=BOUNDS, workers=threads.map, **options)


def main() -> None:
    with connect(__doc__) as client:
        result = hedge(client)
    print(f"{result.status.name} after {result.nfev} evaluations")
    print(f"Positions {result.x[:-1].round(4)}, tail loss with fees {result.fun:.6f}")


if __name__ == "__main__":
    main()
