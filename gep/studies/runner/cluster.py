"""Runs on a Dask cluster, which repeats a lost worker's runs on the others."""

import pickle
import time
from collections.abc import Callable, Mapping
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any

from gep.case import InputError
from gep.studies.runner.journal import engine_version
from gep.studies.runner.waiting import POLL_SECONDS, Finished, as_finished

CONNECT_SECONDS = 10.0
NO_WORKER_SECONDS = 60.0
_AT_ONCE = 1000


def on_cluster(
    function: Callable[[Any], Any],
    tasks: Mapping[int, Any],
    address: str,
    stopped: Callable[[], bool],
) -> Finished:
    client = _connect(address, stopped)
    if client is None:
        return
    from distributed import KilledWorker

    version = engine_version()

    # Nested, so that it travels by value and can tell of a worker that lacks the planner.
    def run(work: bytes) -> bytes | None:
        try:
            from gep.studies.runner.journal import engine_version
        except ImportError:
            return None
        if engine_version() != version:
            return None
        function, task = pickle.loads(work)
        return pickle.dumps(function(task))

    def submit(index: int) -> Future:
        # As bytes, because Dask looks inside tuples and dataclasses for work of its own.
        return executor.submit(run, pickle.dumps((function, tasks[index])))

    executor, check_workers = client.get_executor(pure=False), _worker_check(client, address)
    try:
        runs = as_finished(submit, tasks, _AT_ONCE, lambda: stopped() or check_workers())
        for index, outcome in runs:
            if outcome is None:
                raise InputError(
                    f"a worker of the cluster at {address} doesn't have this version of the "
                    "planner. Install the same version on every worker, and restart them."
                )
            yield index, pickle.loads(outcome)
    except KilledWorker as error:
        raise InputError(
            f"one run has ended several workers of the cluster at {address}. "
            "They may be out of memory: give them more, or use a smaller case."
        ) from error
    except Exception as error:
        if isinstance(error, CancelledError | ConnectionError) or client.status != "running":
            raise InputError(f"lost the connection to the Dask scheduler at {address}.") from error
        raise
    finally:
        client.close()  # the scheduler then drops the runs that have not started


def _connect(address: str, stopped: Callable[[], bool]) -> Any:
    """A client, or None if the batch is stopped while the scheduler has yet to answer."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            "a scheduler needs Dask, which is not installed. Install the planner with its dask "
            'extra, gep[dask], or run: pip install "dask[distributed]"'
        ) from error
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("scheduler: expected an address such as tcp://host:8786, found none")
    thread = ThreadPoolExecutor(1)
    attempt = thread.submit(Client, address.strip(), timeout=CONNECT_SECONDS, set_as_default=False)
    thread.shutdown(wait=False)
    while not wait([attempt], POLL_SECONDS).done:
        if stopped():
            attempt.add_done_callback(lambda late: late.exception() or late.result().close())
            return None
    try:
        return attempt.result()
    except Exception as error:  # a bad address fails in many ways
        raise InputError(
            f"can't reach a Dask scheduler at {address}. Check that it is running, and that the "
            "address is like tcp://host:8786."
        ) from error


def _worker_check(client: Any, address: str) -> Callable[[], bool]:
    """A check that raises if the cluster stays without workers, where Dask would wait."""
    seen = asked = time.monotonic()

    def check() -> bool:
        nonlocal seen, asked
        if time.monotonic() - asked > 1:
            asked = time.monotonic()
            if client.nthreads():
                seen = asked
            elif asked - seen > NO_WORKER_SECONDS:
                raise InputError(
                    f"the Dask scheduler at {address} has had no workers for "
                    f"{NO_WORKER_SECONDS:g} seconds. Start one with: dask worker {address}"
                )
        return False

    return check
