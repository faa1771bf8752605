"""Feeds runs to an executor and collects them as they finish."""

from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from typing import Any

Finished = Generator[tuple[int, Any], None, None]  # a task's place in the batch, and its outcome

POLL_SECONDS = 0.05


def as_finished(
    submit: Callable[[int], Future],
    indices: Iterable[int],
    at_once: int,
    stopped: Callable[[], bool],
) -> Finished:
    """Submit a few at a time, so that a long batch doesn't hold a copy of every task."""
    waiting, running = iter(indices), dict[Future, int]()
    while not stopped():
        running |= {submit(index): index for index in islice(waiting, at_once - len(running))}
        if not running:
            return
        wait(running, POLL_SECONDS, FIRST_COMPLETED)
        done = [future for future in running if future.done()]
        # Failures come last, so that they don't lose the runs that finished beside them.
        for future in sorted(done, key=lambda run: run.cancelled() or run.exception() is not None):
            yield running.pop(future), future.result()
