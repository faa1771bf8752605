"""Runs work that releases the GIL on every core."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from threading import Event, Lock, local
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from gep.model.cores import cores

Outcome = TypeVar("Outcome")


class _Abandoned(Exception):
    """Nobody waits for this work any more: another part of it failed, or Ctrl+C was pressed."""


class _Context(local):
    busy = False  # the cores are taken until this thread's work ends
    abandoned: tuple[Event, ...] = ()  # one for each `side_by_side` that it works within


_context = _Context()


def side_by_side(
    function: Callable[..., Outcome], *arguments: Iterable[Any], most: int | None = None
) -> list[Outcome]:
    """As `map`, but done by the time it returns or raises, with at `most` so many calls at once.

    Within work of more calls than there are cores, it stays on its thread.
    """
    if any(event.is_set() for event in _context.abandoned):
        raise _Abandoned
    calls = list(zip(*arguments, strict=True))
    if (threads := min(free_cores(), len(calls), most or len(calls))) < 2:
        return [function(*call) for call in calls]
    events = *_context.abandoned, Event()

    def enter() -> None:
        _context.busy, _context.abandoned = len(calls) > threads, events

    pool = ThreadPoolExecutor(threads, initializer=enter)
    try:
        return list(pool.map(lambda call: function(*call), calls))
    finally:
        events[-1].set()
        pool.shutdown(cancel_futures=True)


def free_cores() -> int:
    return 1 if _context.busy else cores()


_libraries = cache(ThreadpoolController)
_limits: list[Any] = []  # one for each block that is open; the first has the caller's settings
_lock = Lock()


@contextmanager
def serial_algebra() -> Iterator[None]:
    """Keeps BLAS on the calling thread. Its own threads spin between our many small products, and
    take the cores from ours. The setting is global, so the last block to end restores it."""
    with _lock:
        _limits.append(None if _limits else _libraries().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _lock:
            if first := _limits.pop():
                first.restore_original_limits()
