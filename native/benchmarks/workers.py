"""What it costs to send a batch to two workers and back, and from what cost per call that pays."""

import statistics
import timeit
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from distributed import Client

from gradsamp._arrays import Vector
from gradsamp._function import Function
from gradsamp._workers import Workers, spreading

WORKERS, POINTS, DIMENSION, ROUNDS = 2, 8, 40, 100


def free_of_cost(x: Vector) -> tuple[float, Vector]:
    return 0.0, x


def report(name: str, workers: Workers) -> None:
    random = np.random.default_rng(0)  # Dask would remember the answer for a point that came twice.
    with spreading(Function(free_of_cost, (), True), workers) as spread:
        seconds = timeit.repeat(lambda: spread(list(random.random((POINTS, DIMENSION)))), number=1, repeat=ROUNDS)
    milliseconds, calls_saved = 1000 * statistics.median(seconds), POINTS - POINTS / WORKERS
    print(f"| {name} | {milliseconds:.2g} ms | {milliseconds / calls_saved:.2g} ms |")


def main() -> None:
    print("| Workers | A batch's journey | Pays from, a call |\n|---|---|---|")
    with ThreadPoolExecutor(WORKERS) as threads:
        report("Threads", threads.map)
    report("Processes", WORKERS)
    with Client(n_workers=WORKERS, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0") as client:
        report("Dask on loopback", client.map)


if __name__ == "__main__":
    main()
