"""Carries an exception from a callback, round the C library, to the caller."""

import sys
import threading
from types import CodeType
from typing import Any, Callable, Optional

Callback = Callable[..., Optional[bool]]


class Guard:
    """Wraps callbacks, and on leaving its `with` block raises the first exception that any of them met.

    A signal that arrives while C runs, such as Ctrl-C, raises at the very first instruction of the next callback,
    which no `try` can cover. ctypes hands that exception to `sys.unraisablehook`, so the guard listens there too.
    """

    def __init__(self) -> None:
        self._error: Optional[BaseException] = None
        self._wrapper_code: Optional[CodeType] = None
        self._outer_hook: Optional[Callable[[Any], Any]] = None

    def wrap(self, callback: Callback) -> Callable[..., int]:
        """A function for C, which answers 1 (stop) after an exception or if `callback` returns True."""
        def wrapper(*arguments: Any) -> int:
            try:
                return 1 if self._error is not None or callback(*arguments) else 0
            except BaseException as error:
                self._error = error
                return 1

        self._wrapper_code = wrapper.__code__
        return wrapper

    def __enter__(self) -> None:
        if _handles_signals():
            self._outer_hook = sys.unraisablehook
            sys.unraisablehook = self._hook

    def __exit__(self, *raised: Any) -> None:
        if self._outer_hook is not None:
            sys.unraisablehook = self._outer_hook
        if self._error is not None:
            try:
                raise self._error
            finally:
                self._error = None

    def _hook(self, unraisable: Any) -> None:
        traceback = unraisable.exc_traceback
        if traceback and traceback.tb_frame.f_code is self._wrapper_code and _handles_signals():
            self._error = unraisable.exc_value
        elif self._outer_hook is not None:
            self._outer_hook(unraisable)


def _handles_signals() -> bool:
    return threading.current_thread() is threading.main_thread()
