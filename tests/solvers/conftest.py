import time
from types import SimpleNamespace

import pytest

from gep.solvers import watch


@pytest.fixture
def cpu_clock(monkeypatch):
    """Time limits run on the processor's clock, which a busy machine doesn't advance."""
    monkeypatch.setattr(watch, "time", SimpleNamespace(perf_counter=time.process_time))
