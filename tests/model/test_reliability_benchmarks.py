import pandas as pd
import pytest

from tests.model.by_hand import one_year, plant


@pytest.mark.parametrize(
    ("spread", "lole", "eens"), [(0, 9.39418, 1176.30), (2, 10.01962, 1270.71)]
)
def test_ieee_rts_79(shared_data, spread, lole, eens):
    plants = [
        plant(row.group, row.capacity_mw, units=row.count, outage_pct=100 * row.forced_outage_rate)
        for row in pd.read_csv(shared_data / "rts79/units.csv").itertuples()
    ]
    load = pd.read_csv(shared_data / "rts79/load_8736h.csv").load_mw.to_numpy()
    stage = one_year(
        *plants, profiles={"load": load}, demand={"peak_mw": 2850}, load_uncertainty_pct=spread
    )
    assert (round(stage.lole_hours, 5), round(stage.eens_mwh, 2)) == (lole, eens)


def test_rts_gmlc(shared_data):
    def total(name):
        table = pd.read_csv(shared_data / f"rts_gmlc/DAY_AHEAD_{name}.csv")
        return table.iloc[:, 4:].sum(axis=1).to_numpy()

    units = pd.read_csv(shared_data / "rts_gmlc/gen.csv")
    units = units[units["Unit Type"].isin(["CT", "CC", "STEAM", "NUCLEAR"])].to_dict("records")
    plants = [plant(u["GEN UID"], u["PMax MW"], outage_pct=100 * u["FOR"]) for u in units]
    profiles = {"load": total("regional_Load")}
    # The published figure takes hydro as scheduled, so here it is one more variable plant.
    scales = {"hydro": 1, "wind": 810 / 2507.9, "pv": 250 / 1554.5, "rtpv": 250 / 1161.4}
    for name, scale in scales.items():
        output = total(name) * scale
        profiles[name] = output / output.max()
        plants.append(plant(name, output.max(), kind="variable", profile=name))
    stage = one_year(*plants, profiles=profiles, demand={"peak_mw": profiles["load"].max()})
    assert (round(stage.lole_hours, 5), round(stage.eens_mwh, 3)) == (0.23647, 36.853)
    assert stage.lolp == pytest.approx(stage.lole_hours / 8784)
