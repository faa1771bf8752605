"""Runs on this machine's cores.

The workers are loky's: they don't import `__main__` again, which under Streamlit is a page.
"""

import os
import signal
import threading
import time
import warnings
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from loky import BrokenProcessPool, ProcessPoolExecutor

from gep.case import InputError
from gep.model.cores import cores
from gep.studies.runner.waiting import Finished, as_finished

MOST_WORKERS = 256
_IDLE_SECONDS = 300
# Every core has work already; the libraries' threads would only get in the way.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")

# Idle pools by size, with their kernels loaded. A batch takes one for itself, so that cancelling
# it can end the processes without harming another batch.
_spare: dict[int, ProcessPoolExecutor] = {}

# loky takes a worker's growing cache of costed fleets for a leak, and replaces it unharmed.
warnings.filterwarnings("ignore", "A worker (was restarted|stopped) while", module="loky")


def on_cores(
    function: Callable[[Any], Any],
    tasks: Mapping[int, Any],
    workers: int | None,
    stopped: Callable[[], bool],
) -> Finished:
    size = workers or cores()
    left = dict(tasks)

    def submit(pool: ProcessPoolExecutor, index: int) -> Any:
        return pool.submit(function, tasks[index])

    for _ in range(2):  # a lost worker gets one more try
        pool = _spare.pop(size, None) or _new_pool(size)
        try:
            for index, outcome in as_finished(partial(submit, pool), list(left), 2 * size, stopped):
                del left[index]
                yield index, outcome
            return
        except BrokenProcessPool as error:
            cause = error
        finally:
            if left or _spare.setdefault(size, pool) is not pool:
                pool.shutdown(kill_workers=True)
    raise InputError(
        "a worker process ended in the middle of a run, twice. The machine may be out of memory: "
        "try fewer workers or a smaller case."
    ) from cause


def _new_pool(size: int) -> ProcessPoolExecutor:
    return ProcessPoolExecutor(
        size,
        timeout=_IDLE_SECONDS,
        initializer=_start_worker,
        initargs=(os.getpid(),),
        # `cores` reads this, so the workers' own threads share the machine between them.
        env=_ONE_THREAD | {"LOKY_MAX_CPU_COUNT": str(max(cores() // size, 1))},
    )


def _start_worker(parent: int) -> None:
    """Leave Ctrl+C to the parent, and don't outlive it even if it is killed."""

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if os.name == "posix":  # elsewhere an orphan keeps its parent's id, and ends when idle
        threading.Thread(target=follow_parent, daemon=True).start()
