"""Money and limits of the further decisions, worked by hand."""

import pytest

import gep
from gep.model.money import discount
from gep.model.spending import outlays
from tests.case.tables import changed, deciding, tables

CASE = gep.build_case(deciding())
PLAN = {2030: {"Turbine": 2, "Sun": 1}, 2040: {"Sun": 1, "Old": 1}}
# Thirds that are spent 2.5, 1.5 and 0.5 years before service, at 10%.
INTEREST = (1.2690587063 + 1.1536897330 + 1.0488088482) / 3


def test_interest_during_construction_is_on_builds_rebuilds_and_salvage():
    case = gep.build_case(changed("candidates", base=deciding(), life_years=10))
    costs = gep.evaluate(case, {2030: {"Turbine": 1}}).costs
    assert costs.investment == pytest.approx(100e6 * INTEREST * (1.1**-5 + 1.1**-15), rel=1e-9)
    used = (1.1**5 - 1) / (1.1**10 - 1)
    assert costs.salvage == pytest.approx(100e6 * INTEREST * (1 - used) * 1.1**-20, rel=1e-9)


def test_a_closure_costs_its_buy_out_and_runs_as_if_the_unit_had_never_been_there():
    closed = gep.evaluate(CASE, {2040: {"Old": 3}}).stages[1]
    smaller = gep.evaluate(gep.build_case(changed("existing", units=1))).stages[1]
    assert closed.costs.investment == pytest.approx(3 * 200_000 * 50 * 1.1**-15)
    assert closed.installed_mw["Old"] == 200 and closed.costs.salvage == 0
    assert (closed.eens_mwh, closed.costs.fixed) == (smaller.eens_mwh, smaller.costs.fixed)
    assert closed.energy_mwh["Old"] == smaller.energy_mwh["Old"]  # first among equal costs


def test_results_carry_closures_only_for_a_case_that_has_further_decisions():
    plan = gep.evaluate(CASE, PLAN)
    assert plan.feasible and plan.plan[2040] == {"Turbine": 0, "Sun": 1, "Engine": 0, "Old": 1}
    assert [s["retirements"] for s in plan.to_dict()["stages"]] == [{"Old": 0}, {"Old": 1}]
    assert plan.to_frames()["retirements"].closed_mw.tolist() == [0, 200]
    assert gep.evaluate(CASE, [[2, 1, 0, 0], [0, 1, 0, 1]]) == plan
    assert gep.evaluate(CASE, [[2, 1, 0], [0, 1, 0]]).stages[1].retirements == {"Old": 0}
    assert "retirements" not in gep.evaluate(gep.build_case(tables())).to_dict()["stages"][0]
    with pytest.raises(gep.InputError, match="can't close without an earliest_retire_year"):
        gep.evaluate(CASE, {2040: {"Bay": 1}})


@pytest.mark.parametrize(
    ("year", "change", "limit", "words"),
    [
        (2030, {"Old": 1}, "earliest_retire_year", "Old units closed too early is 1"),
        (2040, {"Old": 5}, "units", "Old units to be closed is 5; the limit is 4"),
        (2030, {"Sun": 2}, "budget_millions", "is 280 million; the limit is 250 million"),
        (2040, {"Engine": 1}, "site", "projects on site Harbour is 2; the limit is 1"),
        (2030, {"Turbine": 0, "Sun": 2}, "requires", "Sun units without the project"),
        (2030, {"Engine": 1, "Sun": 0}, "build_years", "before they could be built is 1"),
        (2040, {"Sun": 0}, "min_mw", "Solar is 50 MW; the minimum is 100 MW"),
        (2030, {"Turbine": 3}, "max_mw", "Coast is 350 MW; the limit is 300 MW"),
    ],
)
def test_a_broken_limit_is_named(year, change, limit, words):
    broken = gep.evaluate(CASE, PLAN | {year: PLAN[year] | change}).violations
    assert any((v.year, v.limit) == (year, limit) and words in v.message for v in broken)


def test_spending_follows_construction_and_discounts_to_the_investment():
    case = gep.build_case(changed("candidates", base=deciding(), life_years=10))
    found = outlays(case, PLAN)
    assert [(each.plant.name, each.kind, each.order_year, each.amount) for each in found] == [
        ("Turbine", "build", 2027, 200e6),
        ("Sun", "build", 2030, 40e6),
        ("Turbine", "rebuild", 2037, 200e6),
        ("Sun", "build", 2040, 30e6),
        ("Old", "closure", 2040, 10e6),
    ]
    assert found[0].by_year == pytest.approx(dict.fromkeys((2027, 2028, 2029), 200e6 / 3))
    present = sum(
        amount * discount(case, year + 0.5 * (year < each.year))
        for each in found
        for year, amount in each.by_year.items()
    )
    assert present == pytest.approx(gep.evaluate(case, PLAN).costs.investment)
