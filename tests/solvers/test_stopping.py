import time

import pytest

import gep
from gep.solvers import methods
from gep.solvers.watch import Stopped, Watch


def test_ctrl_c_ends_the_threads_that_are_at_work():
    watch, ended = Watch(), []

    def work():
        give_up = time.monotonic() + 30
        try:
            while time.monotonic() < give_up:
                watch.check()
                time.sleep(0.001)
        except Stopped:
            ended.append(True)

    with pytest.raises(KeyboardInterrupt), watch.threads(1) as pool:
        running, waiting = pool.submit(work), pool.submit(work)
        while not running.running():
            time.sleep(0.001)
        raise KeyboardInterrupt
    assert ended == [True]
    assert waiting.cancelled()
    watch.check()  # the watch itself goes on


@pytest.mark.parametrize("method", ["auto", "exact", "bounded", "ode"])
def test_running_out_of_time_is_said_and_more_is_suggested(method):
    result = gep.solve(gep.load_case("benchmark-14"), method, time_limit=1e-6)
    assert result.status == "unknown"
    assert result.notes[-1] == (
        "The time limit of 1e-06 s stopped the search before it had a plan. "
        "With more time it may find one."
    )


def test_running_out_of_the_default_time_starts_no_diagnosis(monkeypatch):
    monkeypatch.setattr(methods, "SECONDS", 1e-6)
    reports = []
    result = gep.solve(gep.load_case("national"), on_progress=reports.append)
    assert (result.status, result.violations, result.remedies) == ("unknown", (), ())
    assert not any(report.explaining for report in reports)
    assert "time limit" in result.notes[-1]


def test_stopping_at_the_gap_is_said_and_a_proof_needs_no_note():
    case = gep.load_case("benchmark-14")
    result = gep.solve(case, "bounded", gap_pct=20)
    assert result.status == "feasible"
    assert "within the gap of 20% that was asked for" in result.notes[-1]
    assert gep.solve(gep.load_case("benchmark-6"), "bounded", gap_pct=0).notes == ()
