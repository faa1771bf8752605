import pandas as pd
import pytest

from tests.model.by_hand import one_year, plant, store

IN_ORDER = {"operation": "chronological", "unserved_cost_per_mwh": 1000}


@pytest.fixture
def plants(shared_data):
    return [
        plant(row.group, row.capacity_mw, units=row.count, outage_pct=100 * row.forced_outage_rate)
        for row in pd.read_csv(shared_data / "rts79/units.csv").itertuples()
    ]


@pytest.fixture
def rts_79(shared_data):
    """Runs those plants against its load."""
    load = pd.read_csv(shared_data / "rts79/load_8736h.csv").load_mw.to_numpy()

    def run(plants, peak_mw=2850, **settings):
        return one_year(*plants, profiles={"load": load}, demand={"peak_mw": peak_mw}, **settings)

    return run


def assert_simulated(stage, lole):
    assert abs(stage.lole_hours - lole) < 3 * stage.chronology.lole_error_hours < 0.25 * lole


@pytest.mark.parametrize(
    ("spread", "lole", "eens"), [(0, 9.39418, 1176.30), (2, 10.01962, 1270.71)]
)
def test_ieee_rts_79(rts_79, plants, spread, lole, eens):
    stage = rts_79(plants, load_uncertainty_pct=spread)
    assert (round(stage.lole_hours, 5), round(stage.eens_mwh, 2)) == (lole, eens)


def test_rts_79_with_maintenance_as_a_schedule_and_as_a_higher_outage_rate(rts_79, plants):
    scheduled, at_random = [], []
    for row in plants:
        days = 14 + 7 * sum(row["unit_mw"] > size for size in (50, 100, 197, 350))
        scheduled.append(row | {"maintenance_days": days})
        at_random.append(row | {"outage_pct": 100 - (100 - row["outage_pct"]) * (1 - days / 364)})
    assert_simulated(rts_79(scheduled, **IN_ORDER), 17.9)
    assert round(rts_79(at_random).lole_hours) == 103


def test_rts_79_with_a_store_that_covers_outages(rts_79, plants):
    plants = [*plants, store(300, 4, 85)]
    assert_simulated(rts_79(plants, 3135, **IN_ORDER), 13.03)
    assert rts_79(plants, 3135).lole_hours > 1.9 * 13.03  # the daily rule keeps nothing back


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
