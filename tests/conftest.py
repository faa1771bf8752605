import os
from pathlib import Path

import pytest


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::gep.solvers.proof.ProofWarning")


@pytest.fixture
def shared_data():
    if not (folder := os.environ.get("GEP_TEST_DATA")):
        pytest.skip("GEP_TEST_DATA does not name the folder of reference data")
    return Path(folder)
