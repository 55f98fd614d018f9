"""Processes that apply one function to lists of items.

Python's own pools can hang: multiprocessing's when a process dies, and that of concurrent.futures when a call raises or
a process dies (CPython issues 94440 and 94777). Here each process has a pipe of its own, and no lock is shared.
"""

import contextlib
import functools
import multiprocessing
import multiprocessing.spawn
import pickle
import traceback
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.connection import Connection, wait
from typing import Any, Callable, Iterator

_SECONDS_TO_EXIT = 5


class WorkerTraceback(Exception):
    """The cause of an exception from a worker. It holds the traceback as text, since frames cannot travel."""


@contextlib.contextmanager
def pool(function: Callable[[Any], Any], count: int) -> Iterator[Callable[[list[Any]], list[Any]]]:
    """Gives a function that answers a list in its order. After it has raised, the pool is fit only to be left."""
    workers: list[_Worker] = []
    try:
        try:
            for _ in range(count):
                workers.append(_Worker(function))
            # The first batch may be hours away, so a function that cannot travel must fail now.
            for worker in workers:
                worker.receive()
        except (pickle.PicklingError, AttributeError, TypeError, ConnectionError, EOFError, BrokenProcessPool) as error:
            raise TypeError(
                f"With workers, fun, jac and args must load in another process: {error}\nDefine them at the top "
                "level of a file, and solve under `if __name__ == '__main__':`. Or pass a thread pool's map."
            ) from error
        yield functools.partial(_deal, workers)
    finally:
        for worker in workers:
            worker.dismiss()
        for worker in workers:
            worker.join()


def _deal(workers: list["_Worker"], items: list[Any]) -> list[Any]:
    """A worker holds one item at a time, so the two ends of a pipe never both write."""
    answers: list[Any] = [None] * len(items)
    idle = list(workers)
    busy: dict[Any, tuple[_Worker, int]] = {}

    def collect() -> None:
        for pipe in wait(list(busy)):
            worker, index = busy.pop(pipe)
            answers[index] = worker.receive()
            idle.append(worker)

    for index, item in enumerate(items):
        if not idle:
            collect()
        worker = idle.pop()
        worker.send(item)
        busy[worker.pipe] = worker, index
    while busy:
        collect()
    return answers


class _Worker:
    """One process. It gets the function once, since its arguments may be large. Its first reply says that it has."""

    pipe: Connection

    def __init__(self, function: Callable[[Any], Any]) -> None:
        self._owes_reply = True
        self.pipe, far_end = _context().Pipe()
        # Once the process alone holds the far end, its death reads as the end of the pipe.
        with far_end:
            self._process = _context().Process(target=_serve, args=(function, far_end))
            self._process.start()

    def send(self, item: Any) -> None:
        self._owes_reply = True
        with self._while_alive():
            self.pipe.send(item)

    def receive(self) -> Any:
        with self._while_alive():
            answer, trace = self.pipe.recv()
        self._owes_reply = False
        if trace is None:
            return answer
        raise _revived(answer, trace) from WorkerTraceback(f"\n{trace}")

    def dismiss(self) -> None:
        """A call that nobody waits for is cut short. An idle process is asked to go, so that it flushes its output."""
        if self._owes_reply:
            self._process.terminate()
        else:
            with contextlib.suppress(OSError):
                self.pipe.send(None)

    def join(self) -> None:
        self.pipe.close()
        self._process.join(_SECONDS_TO_EXIT)
        self._process.kill()
        self._process.join()

    @contextlib.contextmanager
    def _while_alive(self) -> Iterator[None]:
        try:
            yield
        except (EOFError, OSError) as error:
            self._process.join(_SECONDS_TO_EXIT)
            raise BrokenProcessPool(f"A worker process ended, with exit code {self._process.exitcode}.") from error


def _serve(function: Callable[[Any], Any], pipe: Connection) -> None:
    """Replies to each item with (answer, None) or (pickled exception, traceback), until it gets None."""
    # Ctrl-C reaches every process of a terminal, and the caller alone should report it.
    with contextlib.suppress(EOFError, OSError, KeyboardInterrupt):
        pipe.send((None, None))
        while (item := pipe.recv()) is not None:
            try:
                pipe.send((function(item), None))
            except BaseException as error:
                pipe.send((_pickled(error), traceback.format_exc()))


def _pickled(error: BaseException) -> bytes:
    try:
        return pickle.dumps(error)
    except Exception:
        return b""


def _revived(pickled: bytes, trace: str) -> Any:
    try:
        return pickle.loads(pickled)
    except Exception:
        return RuntimeError(f"A worker raised an exception that cannot be pickled: {trace.splitlines()[-1]}")


@functools.cache
def _context() -> Any:
    """The program's choice, or else no plain fork, which is unsafe beside threads.

    It is cached because starting a process makes Python's default look like the program's choice.
    """
    method = multiprocessing.get_start_method(allow_none=True) or "forkserver"
    # This raises in a worker that is still importing a program with no main guard. A fork would let it solve again.
    multiprocessing.spawn.get_preparation_data(method)
    return multiprocessing.get_context(method)
