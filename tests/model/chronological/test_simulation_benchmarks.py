"""The IEEE Reliability Test System of 1979, against convolution and long simulations."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

from gep.model.chronological.simulation import simulate
from tests.model.chronological.hourly_systems import build, idle, plant

SAMPLES = 3000


@pytest.fixture
def load(shared_data):
    return pd.read_csv(shared_data / "rts79/load_8736h.csv").load_mw.to_numpy()


@pytest.fixture
def plants(shared_data):
    return [
        plant(row.group, row.capacity_mw, row.count, outage=row.forced_outage_rate)
        for row in pd.read_csv(shared_data / "rts79/units.csv").itertuples()
    ]


def assert_lole(expected, plants, load, **options):
    system, units = build(plants, load)
    result = simulate(system, units, idle(system), SAMPLES, **options)
    assert abs(result.lole_hours - expected) < 3 * result.lole_error_hours < 0.3 * expected
    return result


def test_as_published(plants, load):
    result = assert_lole(9.394, plants, load)
    assert abs(result.eens_mwh - 1176.3) < 3 * result.eens_error_mwh


def test_with_load_uncertainty(plants, load):
    weights = (0.006, 0.061, 0.242, 0.382, 0.242, 0.061, 0.006)
    levels = [(1 + 0.02 * (k - 3), weight) for k, weight in enumerate(weights)]
    assert_lole(10.020, plants, load, load_levels=levels)


def test_with_maintenance(plants, load):
    room = (load.max() - load.reshape(52, 168).max(axis=1)).repeat(168)

    def available(mw):
        days = 14 + 7 * np.searchsorted([50, 100, 197, 350], mw)
        return 1 - np.minimum(
            1, room * brentq(lambda k: np.minimum(1, k * room).sum() - 24 * days, 0, 1)
        )

    assert_lole(17.9, [p | {"shape": available(p["unit_mw"])} for p in plants], load)


def test_two_areas(plants, load):
    second = [p | {"name": p["name"] + " east", "area": 1} for p in plants]
    assert_lole(0.8137, [*plants, *second, plant("Tie", 600, kind="line", to_area=1)], [load, load])


def test_with_a_store(plants, load):
    store = plant("Store", 300, kind="storage", storage_hours=4, efficiency=0.85)
    assert_lole(13.03, [*plants, store], load * 3135 / 2850)
