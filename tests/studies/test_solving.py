from threading import Event

import pytest

import gep
from gep.studies.solving import Solver, remember
from tests.studies.small import HERE, by_hand, with_gap


def test_a_stopped_batch_resumes_after_its_finished_runs():
    cases, cancel = [by_hand(peak, name="Stopped") for peak in (50, 100, 150)], Event()
    stopper = Solver(workers=1, cancel=cancel, on_progress=lambda done, _: done and cancel.set())
    first, *rest = stopper.solve(cases)
    assert rest == [None, None]
    progress = []
    results = Solver(workers=1, on_progress=lambda *step: progress.append(step)).solve(cases)
    assert results[0] is first and progress == [(1, 3), (2, 3), (3, 3)]
    assert [result.total_cost for result in results] == pytest.approx([26.9e6, 53.8e6, 80.7e6])


def test_a_remembered_baseline_is_not_solved_again():
    case = by_hand(name="Remembered")
    known = with_gap(gep.solve(case), 0.01)
    remember(case, known)
    assert HERE.solve([case])[0] is known
