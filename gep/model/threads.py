"""Runs work that releases the GIL on every core."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from threading import current_thread
from typing import Any, TypeVar

from gep.model.cores import cores

Outcome = TypeVar("Outcome")

_NAME = "gep-core"


def side_by_side(
    function: Callable[..., Outcome], *arguments: Iterable[Any], most: int | None = None
) -> list[Outcome]:
    """As `map`, but done by the time it returns or raises, with at `most` so many calls at once.

    Within such work it stays on its thread, as the cores are then taken.
    """
    calls = list(zip(*arguments, strict=True))
    if (threads := min(free_cores(), len(calls), most or len(calls))) < 2:
        return [function(*call) for call in calls]
    with ThreadPoolExecutor(threads, _NAME) as pool:
        try:
            return list(pool.map(lambda call: function(*call), calls))
        finally:
            pool.shutdown(cancel_futures=True)


def free_cores() -> int:
    return 1 if current_thread().name.startswith(_NAME) else cores()
