"""Places depots so that the mean distance from a customer to the nearest is least, with starts spread over Dask.

Each way to share the customers among the depots can be a local minimum, so one start is not enough.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import gradsamp
from cluster import connect

Array = NDArray[np.float64]

# Each town's customers live on a circle of radius 0.5 round it.
TOWNS = np.array([[1, 1], [1, 4], [8, 2], [9, 9]])
ANGLES = np.linspace(0, 2 * np.pi, 12, endpoint=False)
CUSTOMERS = np.concatenate([town + 0.5 * np.column_stack([np.cos(ANGLES), np.sin(ANGLES)]) for town in TOWNS])


def mean_distance(x: Array) -> tuple[float, Array]:
    """The variables are the two coordinates of each depot."""
    depots = x.reshape(-1, 2)
    nearest = np.linalg.norm(depots - CUSTOMERS[:, np.newaxis], axis=2).argmin(axis=1)
    offsets = depots[nearest] - CUSTOMERS
    distances = np.linalg.norm(offsets, axis=1, keepdims=True)
    gradient = np.zeros_like(depots)
    np.add.at(gradient, nearest, offsets / np.where(distances > 0, distances, 1))
    return distances.mean(), gradient.ravel() / len(CUSTOMERS)


def place(workers: Any) -> list[Any]:
    return gradsamp.multistart(mean_distance, 40, jac=True, bounds=[(0, 10)] * TOWNS.size, workers=workers)


def main() -> None:
    with connect(__doc__) as client:
        results = place(client.map)
    print(f"The mean distance is {results[0].fun:.4f} from the best start, and {results[-1].fun:.4f} from the worst.")
    print("Depots at", sorted(results[0].x.reshape(-1, 2).round(2).tolist()))


if __name__ == "__main__":
    main()
