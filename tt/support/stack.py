"""Runs deeply recursive work on a thread whose stack is large enough for it."""

import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")

_MEGABYTE = 1 << 20
_settings = threading.Lock()  # the stack size and the recursion limit belong to the whole process


def run_on_new_stack(work: Callable[[], T], frames: int, size: int, stop: Callable[[], None]) -> T:
    """The result of `work`, given room for `frames` more calls in `size` more bytes.

    Ctrl-C reaches only the calling thread, which then calls `stop` and waits for `work` to end.
    """
    if sys.platform == "emscripten":
        # A browser has no threads. It also has no compiled kernel, so calls take no C stack.
        sys.setrecursionlimit(max(frames, sys.getrecursionlimit()))
        return work()
    with more_frames(frames), ThreadPoolExecutor(1) as pool:
        with _settings:
            old_size = threading.stack_size((16 + size // _MEGABYTE) * _MEGABYTE)
            try:
                future = pool.submit(work)
            except RuntimeError as error:  # the system has no room for the stack
                raise MemoryError from error
            finally:
                threading.stack_size(old_size)
        try:
            return future.result()
        except KeyboardInterrupt:
            stop()
            raise


@contextmanager
def more_frames(frames: int) -> Iterator[None]:
    """Raises the recursion limit meanwhile. Each thread takes back just what it added."""
    with _settings:
        sys.setrecursionlimit(sys.getrecursionlimit() + frames)
    try:
        yield
    finally:
        with _settings:
            sys.setrecursionlimit(sys.getrecursionlimit() - frames)
