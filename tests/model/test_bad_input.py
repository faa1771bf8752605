"""Cases that the model could not cost are refused, with the cause."""

import numpy as np
import pytest

import gep
from tests.model.by_hand import every_day, plant, small_case, store

LOAD = {"load": every_day((20, 50), (4, 100))}
WIND = [plant("Wind", 10, kind="variable", profile="wind")]
TREND = {"name": "Gaz", "column": "variable_cost_per_mwh", "year": 2040, "value": 1}


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({"load_shape": "hourly"}, "needs a profiles table"),
        ({"existing": WIND, "tables": {"profiles": LOAD}}, "no output column 'wind'"),
        ({"tables": {"profiles": {"load": np.ones(8000)}}}, "found 8,000 rows"),
        ({"tables": {"profiles": LOAD | {"wind": np.full(8760, 35)}}}, "wind: .* 0 to 1"),
        ({"existing": [store(10, 4, 85)]}, "storage needs hourly load"),
        ({"tables": {"profiles": LOAD}, "demand": {"energy_gwh": 900}}, "can't give 900 GWh"),
        ({"tables": {"profiles": LOAD}, "demand": {"energy_gwh": 100}}, "can't give 100 GWh"),
        ({"demand": {"energy_gwh": 500}}, "flat load can't follow an energy forecast"),
        ({"existing": [plant("Gas", 10)], "tables": {"trends": [TREND]}}, "unknown name 'Gaz'"),
    ],
)
def test_the_message_names_the_cause(parts, cause):
    with pytest.raises(gep.InputError, match=cause):
        small_case(**parts)


def test_every_problem_is_reported_at_once():
    tables = gep.load_case("template").tables()
    tables["existing"][0] |= {"units": 1.5, "outage_pct": "inf"}
    tables["demand"][1]["year"] = 2030
    with pytest.raises(gep.InputError) as error:
        gep.build_case(tables)
    assert {p.column for p in error.value.problems} == {"units", "outage_pct", "year"}
