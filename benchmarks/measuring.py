"""What the benchmarks share."""

import multiprocessing
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

Measured = TypeVar("Measured")


def alone(function: Callable[..., Measured], *arguments: Any) -> Measured:
    """Call it in a new process, so that nothing is remembered and the peak memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


def peak_memory() -> str:
    """Of this process, with Python and every library. `getrusage` would count its parent's too."""
    fields = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return f"{int(fields['VmHWM'].split()[0]) * 1024 / 1e6:,.0f} MB"


def print_table(header: list[str], rows: Iterable[list[str]]) -> None:
    """As Markdown, a row at a time."""
    print(f"| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
    print()
