import pandas as pd
import pytest

import gep


@pytest.mark.parametrize(
    ("spread", "lole", "eens"), [(0, 9.39418, 1176.30), (2, 10.01962, 1270.71)]
)
def test_ieee_rts_79(shared_data, spread, lole, eens):
    tables = gep.load_case("template").tables()
    tables["settings"] |= {"load_shape": "hourly", "load_uncertainty_pct": spread}
    tables["demand"] = [{"year": 2030, "peak_mw": 2850}]
    tables["profiles"] = {
        "load": pd.read_csv(shared_data / "rts79/load_8736h.csv").load_mw.tolist()
    }
    tables["existing"] = [
        tables["existing"][0]
        | {"name": unit["group"], "units": unit["count"], "unit_mw": unit["capacity_mw"]}
        | {"outage_pct": 100 * unit["forced_outage_rate"]}
        for unit in pd.read_csv(shared_data / "rts79/units.csv").to_dict("records")
    ]
    stage = gep.evaluate(gep.build_case(tables)).stages[0]
    assert (round(stage.lole_hours, 5), round(stage.eens_mwh, 2)) == (lole, eens)
