"""Stages and money over time, against figures worked out by hand."""

import pytest
from pytest import approx

import gep
from gep.case.cautions import cautions
from tests.model.by_hand import plant, small_case

GAS = plant("Gas", 100, capital_cost_per_kw=1000, life_years=10, salvage_pct=20)  # 100 million


def capital(plan, **settings):
    costs = gep.evaluate(small_case(candidates=[GAS], **settings), plan).costs
    return costs.investment / 1e8, costs.salvage / 1e8


@pytest.mark.parametrize(
    ("horizon", "builds", "left"), [(1, 1, 0.9), (10, 1, 0), (11, 2, 0.9), (25, 3, 0.5)]
)
def test_without_discounting_a_unit_is_rebuilt_and_wears_evenly(horizon, builds, left):
    assert capital([[1]], last_stage_years=horizon) == approx((builds, left))


def test_rebuilding_and_salvage_charge_the_same_annuity_for_each_year_of_use():
    investment, salvage = capital([[1]], last_stage_years=14, discount_rate_pct=10)
    annuity = 0.1 / (1 - 1.1**-10)
    assert investment == approx(1 + 1.1**-10)
    assert investment - salvage == approx(sum(annuity * 1.1**-year for year in range(1, 15)))


def test_a_unit_is_rebuilt_at_that_years_price():
    trend = {"name": "Gas", "column": "capital_cost_per_kw", "year": 2050, "value": 200}
    assert capital([[1]], last_stage_years=15, tables={"trends": [trend]}) == approx((1.6, 0.3))


def test_benchmark_accounting_ignores_life_and_discounts_salvage_to_the_build_year():
    found = capital(
        [[1]], years=[2032], last_stage_years=14, discount_rate_pct=10, accounting="benchmark"
    )
    assert found == approx((1.1**-2, 0.2 * 1.1**-14))


@pytest.mark.parametrize(("accounting", "first"), [("standard", 0.5), ("benchmark", -0.5)])
def test_stages_of_different_length_weigh_by_their_years(accounting, first):
    case = small_case(
        [plant("Gas", 100, fixed_cost_per_kw_year=10)],
        years=(2030, 2031, 2034),
        last_stage_years=2,
        discount_rate_pct=10,
        accounting=accounting,
    )
    yearly = [1e6 * 1.1 ** -(first + year) for year in range(6)]
    expected = [yearly[0], sum(yearly[1:4]), sum(yearly[4:])]
    assert [stage.costs.total for stage in gep.evaluate(case).stages] == approx(expected)
    assert gep.evaluate(case.first_stages(2)).total_cost == approx(sum(yearly[:4]))


def test_years_before_the_base_year_are_compounded():
    assert capital([[1]], years=[2028], discount_rate_pct=10)[0] == approx(1.21)


@pytest.mark.parametrize(
    ("dates", "serves", "warned"),
    [
        ({"retire_year": 2035}, [1, 0, 0], False),
        ({"retire_year": 2036}, [1, 1, 0], True),
        ({"retire_year": 2030}, [0, 0, 0], False),
        ({"first_year": 2035}, [0, 1, 1], False),
        ({"first_year": 2036}, [0, 0, 1], False),
    ],
)
def test_a_plant_serves_the_stages_that_start_within_its_dates(dates, serves, warned):
    old = plant("Old coal", 100, fixed_cost_per_kw_year=10, **dates)
    case = small_case([old], years=(2030, 2035, 2040), last_stage_years=5)
    stages = gep.evaluate(case).stages
    assert [1 - stage.lolp for stage in stages] == approx(serves)
    assert [stage.costs.fixed / 5e6 for stage in stages] == approx(serves)
    assert any("'Old coal' retires" in str(caution) for caution in cautions(case)) == warned
