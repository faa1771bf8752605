from threading import Event

import pytest

from gep.model import threads
from gep.model.threads import side_by_side


def test_work_within_other_work_is_given_up_when_that_is_interrupted(monkeypatch):
    monkeypatch.setattr(threads, "cores", lambda: 2)
    begun, laps = Event(), []

    def work(interrupts):
        if interrupts:
            begun.wait()
            raise KeyboardInterrupt
        for lap in range(10_000):
            begun.set()
            side_by_side(laps.append, [lap])
            Event().wait(0.001)

    with pytest.raises(KeyboardInterrupt):
        side_by_side(work, [True, False])
    assert len(laps) < 10_000
