"""SciPy's option `workers`: spreads calls of one function over processes, or over whatever a map stands for."""

import contextlib
import functools
import numbers
import os
from typing import Any, Callable, Iterator, TypeVar, Union

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

Workers = Union[int, Callable[..., Any]]


def as_workers(workers: Any) -> Workers:
    """None and 0 mean 1, as they do in SciPy."""
    if callable(workers):
        return workers  # type: ignore[no-any-return]
    rule = f"workers is {workers!r}; it must be a count, -1 for all processors, or a map-like callable."
    if not isinstance(workers, (numbers.Real, type(None))):
        raise TypeError(rule)
    count: Any = workers or 1
    if count % 1 != 0 or count < -1:
        raise ValueError(rule)
    return int(count)


@contextlib.contextmanager
def spreading(function: Callable[[_Item], _Answer],
              workers: Workers) -> Iterator[Callable[[list[_Item]], list[_Answer]]]:
    """Gives a function that applies `function` to a list, and answers in its order."""
    if callable(workers):
        yield functools.partial(_gather, workers, function)
    elif workers == 1:
        yield lambda items: [function(item) for item in items]
    else:
        from ._pool import pool  # Most programs need not pay for importing multiprocessing.

        with pool(function, len(os.sched_getaffinity(0)) if workers == -1 else workers) as spread:
            yield spread


def _gather(map_like: Callable[..., Any], function: Callable[[Any], Any], items: list[Any]) -> list[Any]:
    # A cluster's map, such as Dask's, answers with futures.
    answers = [answer.result() if hasattr(answer, "result") else answer for answer in map_like(function, items)]
    if len(answers) != len(items):
        raise RuntimeError(f"workers gave {len(answers)} answers for {len(items)} items; it must act as map does.")
    return answers
