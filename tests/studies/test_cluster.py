import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

import gep
from gep.studies.runner import Runner, cluster
from tests.studies import runs


def local_cluster(workers):
    distributed = pytest.importorskip("distributed")
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        # Even without a dashboard, the scheduler serves status pages, by default on port 8787.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.fixture(scope="module")
def address():
    with local_cluster(2) as machines:
        yield machines.scheduler_address


@pytest.fixture
def silent_address():
    """A port of our own that takes no connections."""
    pytest.importorskip("distributed")
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{held.getsockname()[1]}"


def test_a_cluster_gives_the_same_results_and_errors(address):
    rates, runner = [9, 0, 4, 12], Runner(scheduler=address)
    assert runner.map(runs.cost_at_rate, rates) == Runner(1).map(runs.cost_at_rate, rates)
    with pytest.raises(gep.InputError, match="discount_rate_pct"):
        runner.map(runs.cost_at_rate, [-300])


def test_a_worker_lost_midway_loses_no_run(address, tmp_path):
    tasks = [(tmp_path, number) for number in range(12)]
    assert Runner(scheduler=address).map(runs.dies_once, tasks) == [n * n for n in range(12)]
    assert (tmp_path / "died").exists()


def test_workers_with_another_version_are_refused(address, monkeypatch):
    monkeypatch.setattr(cluster, "engine_version", lambda: "newer")
    with pytest.raises(gep.InputError, match="same version on every worker"):
        Runner(scheduler=address).map(runs.square, [2])


def test_a_cluster_without_workers_can_be_cancelled_and_is_named(monkeypatch):
    with local_cluster(0) as empty, ThreadPoolExecutor() as thread:
        runner = Runner(scheduler=empty.scheduler_address, cancel=Event())
        batch = thread.submit(runner.map, runs.square, [2])
        runs.until(lambda: empty.scheduler.tasks)
        runner.cancel.set()
        assert batch.result(runs.PATIENCE) == [None]
        runs.until(lambda: not empty.scheduler.tasks)
        monkeypatch.setattr(cluster, "NO_WORKER_SECONDS", 0)
        with pytest.raises(gep.InputError, match="no workers"):
            Runner(scheduler=empty.scheduler_address).map(runs.square, [2])


def test_a_scheduler_lost_midway_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 2)
    with ThreadPoolExecutor() as thread:
        with local_cluster(0) as empty:
            batch = thread.submit(Runner(scheduler=empty.scheduler_address).map, runs.square, [2])
            runs.until(lambda: empty.scheduler.tasks)
        with pytest.raises(gep.InputError, match="lost the connection"):
            batch.result(runs.PATIENCE)


def test_a_scheduler_out_of_reach_is_named(silent_address, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    for address in (silent_address, silent_address.replace("tcp", "tpc")):
        with pytest.raises(gep.InputError, match=f"can't reach a Dask scheduler at {address}"):
            Runner(scheduler=address).map(runs.square, [2])
    with pytest.raises(gep.InputError, match="expected an address"):
        Runner(scheduler=" ").map(runs.square, [2])


def test_missing_dask_says_how_to_install_it(silent_address, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(gep.InputError, match=r"gep\[dask\]"):
        Runner(scheduler=silent_address).map(runs.square, [2])
