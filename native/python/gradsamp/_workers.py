"""SciPy's option `workers`: spreads calls of one function over processes, or over whatever a map stands for."""

import contextlib
import functools
import numbers
import pickle
from typing import Any, Callable, Iterator, TypeVar, Union

_Item = TypeVar("_Item")
_Answer = TypeVar("_Answer")

Workers = Union[int, Callable[..., Any]]

# In a process of our own pool, the function that it serves. It is sent once, since its arguments may be large.
_resident: Any = None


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
        with _pool(function, workers) as pool:
            yield functools.partial(_gather, pool.map, _call_resident)


def _gather(map_like: Callable[..., Any], function: Callable[[Any], Any], items: list[Any]) -> list[Any]:
    # A cluster's map, such as Dask's, answers with futures.
    answers = [answer.result() if hasattr(answer, "result") else answer for answer in map_like(function, items)]
    if len(answers) != len(items):
        raise RuntimeError(f"workers gave {len(answers)} answers for {len(items)} items; it must act as map does.")
    return answers


@contextlib.contextmanager
def _pool(function: Callable[[Any], Any], count: int) -> Iterator[Any]:
    """Unlike multiprocessing's own pool, this one raises if a process dies, and does not hang."""
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor

    with ProcessPoolExecutor(None if count == -1 else count, _context(), _install, (function,)) as pool:
        # The first batch may be hours away, so a function that cannot travel must fail now.
        try:
            pool.submit(int).result()
        except (pickle.PicklingError, AttributeError, TypeError, BrokenProcessPool) as error:
            raise TypeError(
                f"With workers={count}, fun, jac and args must load in another process: {error}\nDefine them at the "
                "top level of a file, and solve under `if __name__ == '__main__':`. Or pass a thread pool's map."
            ) from error
        yield pool


@functools.cache
def _context() -> Any:
    """The program's choice, or else no plain fork, which is unsafe beside threads.

    It is cached because starting a process makes Python's default look like the program's choice.
    """
    import multiprocessing

    return multiprocessing.get_context(multiprocessing.get_start_method(allow_none=True) or "forkserver")


def _install(function: Callable[[Any], Any]) -> None:
    global _resident
    _resident = function


def _call_resident(item: Any) -> Any:
    return _resident(item)
