"""Runs work that releases the GIL on every core."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from threading import current_thread
from typing import Any, TypeVar

from gep.model.cores import cores

Outcome = TypeVar("Outcome")

_NAME = "gep-core"


def side_by_side(function: Callable[..., Outcome], *arguments: Iterable[Any]) -> list[Outcome]:
    """As `map`, but done by the time it returns or raises.

    Within such work it stays on its thread, as the cores are then taken.
    """
    calls = list(zip(*arguments, strict=True))
    if len(calls) < 2 or free_cores() == 1:
        return [function(*call) for call in calls]
    with ThreadPoolExecutor(min(cores(), len(calls)), _NAME) as pool:
        try:
            return list(pool.map(lambda call: function(*call), calls))
        finally:
            pool.shutdown(cancel_futures=True)


def free_cores() -> int:
    return 1 if current_thread().name.startswith(_NAME) else cores()
