"""One year of a fleet, against figures worked out by hand."""

import numpy as np
import pytest
from pytest import approx

import gep
from tests.model.by_hand import every_day, one_year, plant, small_case, store

NIGHT_AND_EVENING = {"load": every_day((20, 50), (4, 100))}


def test_costing_equals_listing_every_outage_state():
    stage = gep.evaluate(gep.load_case("template"), {2030: {"Gas turbine": 1}}).stages[0]
    up = (np.arange(64)[:, None] >> np.arange(6)) & 1
    outage = np.array([0.08] * 5 + [0.04])
    chance = np.where(up, 1 - outage, outage).prod(axis=1)
    short = np.linspace(500, 225, 8760) - (up @ ([100] * 5 + [50]))[:, None]
    assert stage.eens_mwh == approx(chance @ short.clip(0).sum(axis=1), rel=1e-10)
    assert stage.lole_hours == approx(chance @ (short > 0).sum(axis=1), rel=1e-10)


def test_loss_of_load_is_counted_in_hours_not_days():
    stage = one_year(plant("Gas", 80), profiles=NIGHT_AND_EVENING, lole_max_hours=365)
    assert (stage.lole_hours, stage.lolp) == approx((4 * 365, 4 / 24))
    assert stage.eens_mwh == approx(20 * 4 * 365)
    assert [check.limit for check in stage.checks if check.broken] == ["lole_max_hours"]


@pytest.mark.parametrize("days", [364, 365, 366])
def test_the_profile_gives_the_length_of_the_year(days):
    profiles = {"load": every_day((20, 50), (4, 100), days=days)}
    stage = one_year(plant("Gas", 80), store(10, 4, 100), profiles=profiles)
    assert stage.demand_mwh == approx(1400 * days)
    assert (stage.lole_hours, stage.lolp) == approx((4 * days, 4 / 24))
    assert stage.generated_mwh["Store"] == approx(40 * days)


@pytest.mark.parametrize(("accounting", "lolp"), [("standard", 0.1), ("benchmark", 0.55)])
def test_capacity_equal_to_the_load(accounting, lolp):
    assert one_year(plant("Gas", 100, outage_pct=10), accounting=accounting).lolp == approx(lolp)


def test_an_energy_forecast_keeps_the_peak():
    # 1,200 MWh a day leaves 40 MW for each of the 20 low hours.
    stage = one_year(plant("Gas", 40), profiles=NIGHT_AND_EVENING, demand={"energy_gwh": 438})
    assert (stage.demand_mwh, stage.eens_mwh, stage.lole_hours) == approx((438e3, 87_600, 1460))


def test_forecast_uncertainty_weighs_seven_loads():
    stage = one_year(plant("Gas", 110), load_uncertainty_pct=10)
    assert stage.lolp == approx(0.061 + 0.006)
    assert stage.eens_mwh == approx(8760 * (10 * 0.061 + 20 * 0.006))


def test_wind_lowers_the_load_and_is_not_capacity_as_well():
    wind = plant("Wind", 100, kind="variable", capacity_factor_pct=30, capacity_credit_pct=10)
    stage = one_year(plant("Gas", 60), wind)
    assert (stage.lolp, stage.eens_mwh) == approx((1, 10 * 8760))
    assert stage.reserve_pct == approx(-30)  # on the whole peak, not on the peak less wind
    assert stage.renewable_pct == approx(100 / 3)


def test_the_default_credit_comes_from_the_first_88_of_equal_peak_hours():
    profiles = NIGHT_AND_EVENING | {"wind": np.where(np.arange(8760) < 11 * 24, 0.5, 0)}
    stage = one_year(plant("Wind", 100, kind="variable", profile="wind"), profiles=profiles)
    assert stage.firm_mw == approx(25)  # it blows on 11 of those 22 evenings


def test_a_rescaled_profile_is_clipped_once():
    profiles = {"load": np.ones(8760), "sun": every_day((12, 0), (6, 0.2), (6, 0.8))}
    solar = plant("Solar", 10, kind="variable", profile="sun", capacity_factor_pct=50)
    assert one_year(solar, profiles=profiles).energy_mwh["Solar"] == approx(365 * 6 * (4 + 10))


def test_surplus_is_curtailed_in_proportion_and_costs_nothing():
    wind = plant("Wind", 300, kind="variable", capacity_factor_pct=50, variable_cost_per_mwh=2)
    stage = one_year(wind, plant("Solar", 200, kind="variable", capacity_factor_pct=25))
    assert stage.energy_mwh == approx({"Wind": 75 * 8760, "Solar": 25 * 8760})
    assert stage.curtailed_mwh == approx(stage.energy_mwh)
    assert (stage.costs.variable, stage.lole_hours) == approx((2 * 75 * 8760, 0))


def test_hydro_saves_its_water_for_the_peak():
    # 120 MWh a day take the four evening hours down to 70 MW.
    dam = plant("Dam", 50, kind="hydro", capacity_factor_pct=10, capacity_credit_pct=50)
    assert one_year(dam, plant("Gas", 70), profiles=NIGHT_AND_EVENING).lole_hours == 0
    assert one_year(dam, plant("Gas", 69), profiles=NIGHT_AND_EVENING).eens_mwh == approx(1460)


@pytest.mark.parametrize("days", [364, 365, 366])
def test_water_stays_within_its_block_and_the_rest_spills(days):
    profiles = {"load": np.ones(24 * days), "river": np.arange(24 * days) < 24 * 20}
    dam = plant("Dam", 1000, kind="hydro", profile="river", capacity_credit_pct=50)
    assert one_year(dam, profiles=profiles).energy_mwh["Dam"] == approx(100 * 24 * 31)


@pytest.mark.parametrize(
    ("power", "hours", "efficiency", "discharge"),
    [
        (10, 8, 80, 40),  # held by its power
        (30, 2, 80, 60),  # by its hours
        (100, 8, 80, 160),  # by the night's load, which rises to meet the evening's at 60 MW
        (30, 0, 80, 0),
    ],
)
def test_a_store_gives_back_less_than_it_takes(power, hours, efficiency, discharge):
    stage = one_year(plant("Gas", 100), store(power, hours, efficiency), profiles=NIGHT_AND_EVENING)
    lost = 365 * discharge * (100 / efficiency - 1)
    assert stage.generated_mwh["Store"] == approx(365 * discharge, abs=1e-6)
    assert stage.energy_mwh == approx({"Gas": 365 * 1400 + lost, "Store": -lost}, abs=1e-6)


def test_a_store_alone_serves_nothing():
    stage = one_year(store(50, 4, 100), profiles=NIGHT_AND_EVENING)
    assert (stage.eens_mwh, stage.lolp) == approx((365 * 1400, 1))


def test_a_store_carries_nothing_to_the_next_day():
    profiles = {"load": np.ones(8736), "wind": np.tile(np.repeat([1, 0], 24), 182)}
    wind = plant("Wind", 300, kind="variable", profile="wind")
    assert one_year(wind, store(100, 24, 100), profiles=profiles).lolp == approx(0.5)


def test_fuel_and_carbon_prices_change_the_merit_order_between_stages():
    coal = plant("Coal", 100, variable_cost_per_mwh=30, co2_t_per_mwh=1)
    gas = plant("Gas", 100, heat_rate_gj_per_mwh=5, co2_t_per_mwh=0.5)
    tables = {
        "fuels": [{"name": "Gas", "price_per_gj": 10}],
        "trends": [{"name": "Gas", "column": "price_per_gj", "year": 2040, "value": 6}],
    }
    case = small_case([coal, gas], [], (2030, 2035, 2045), {"co2_price_per_t": 20}, tables)
    # Coal costs 50; gas 60, then 50 (a tie, which table order gives to coal), then 40.
    assert [stage.co2_t for stage in gep.evaluate(case).stages] == approx([876e3, 876e3, 438e3])


def test_a_new_grid_is_planned_from_nothing():
    gas = plant("Gas", 50, outage_pct=10, capital_cost_per_kw=1000)
    case = small_case(candidates=[gas], lolp_max_pct=3)
    assert gep.evaluate(case).stages[0].eens_mwh == approx(876_000)
    result = gep.solve(case)
    assert result.plan == {2030: {"Gas": 3}}
    assert result.evaluation.stages[0].lolp == approx(0.1**3 + 3 * 0.1**2 * 0.9)


@pytest.mark.parametrize(("limit", "status"), [(10, "optimal"), (9.9, "infeasible")])
def test_a_study_without_candidates_judges_the_fleet_as_it_is(limit, status):
    case = small_case([plant("Gas", 120, outage_pct=10)], lolp_max_pct=limit)
    assert gep.solve(case).status == status
    assert gep.evaluate(case).feasible == (status == "optimal")
