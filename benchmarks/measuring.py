"""What the benchmarks share."""

import multiprocessing
import resource
import sys
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

Measured = TypeVar("Measured")


def alone(function: Callable[..., Measured], *arguments: Any) -> Measured:
    """Call it in a new process, so that nothing is remembered and the peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def peak_memory() -> str:
    """Of this process, with Python and every library."""
    size = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{size / (1e6 if sys.platform == 'darwin' else 1e6 / 1024):,.0f} MB"


def print_table(header: list[str], rows: Iterable[list[str]]) -> None:
    """As Markdown, a row at a time."""
    print(f"| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()
