import numpy as np
import pytest

import gep
from gep.report.plan import decisions
from gep.report.plan.finance import yearly_money
from gep.report.plan.finance_section import finance
from tests import chronological_cases
from tests.model.by_hand import plant, small_case


def short_lived():
    """100 MW cost $50 million and last four years; a year's 876 GWh cost $8.76 million to make."""
    costs = {"capital_cost_per_kw": 500, "variable_cost_per_mwh": 10, "fixed_cost_per_kw_year": 20}
    gas = plant("Gas", 100, life_years=4, **costs)
    case = small_case(candidates=[gas], years=(2030, 2033), last_stage_years=3, discount_rate_pct=8)
    return case, gep.evaluate(case, [[1], [2]])


def test_spending_by_year_by_hand():
    yearly = yearly_money(*short_lived())
    assert yearly.years == [2030, 2031, 2032, 2033, 2034, 2035]
    assert (yearly.new_plant / 1e6).tolist() == [50, 0, 0, 100, 0, 0]
    assert (yearly.rebuilds / 1e6).tolist() == [0, 0, 0, 0, 50, 0]
    assert yearly.running / 1e6 == pytest.approx([10.76] * 3 + [14.76] * 3)


def test_the_section_by_hand():
    section = finance(*short_lived())
    assert section.lead.startswith(
        "The plan needs $200.00 million of capital, not discounted, with a peak of $100.00 million "
        "in 2033. Of the total, $50.00 million rebuilds new plant that wears out. The yearly "
        "running cost rises from $10.76 million in 2030 to $14.76 million in 2035."
    )
    assert section.blocks[-1].rows[-1] == ["All", "150.0", "50.0", "76.6", "276.6", ""]


def test_only_the_first_builds_are_to_be_decided_now():
    case, plan = short_lived()
    assert (
        decisions.decision_text(case, plan)
        == "Approve 100 MW of gas, at $50.00 million of capital."
    )
    assert decisions.later_text(case, plan).startswith(
        "Later builds take $100.00 million more, starting with 200 MW of gas in 2033"
    )
    late = gep.evaluate(case, [[0], [2]])
    assert decisions.decision_text(case, late).startswith("No capital is needed before 2033. Then")
    assert "nothing to approve" in decisions.decision_text(case, gep.evaluate(case))


def every_unit_once(case):
    return gep.evaluate(case, np.ones((len(case.years), len(case.candidates)), int).tolist())


@pytest.mark.parametrize("name", ["short-lived", "island", "benchmark-6", "chronological"])
def test_the_years_discount_to_the_present_values(name):
    """Between them: rebuilds, price trends, benchmark accounting, shed load and exports."""
    made = {
        "short-lived": lambda: short_lived()[0],
        "chronological": chronological_cases.small_case,
    }
    case = made[name]() if name in made else gep.load_case(name)
    windy = [[0, 3, 1, 1], [0, 3, 0, 1]]  # enough to export, and too little to shed nothing
    plan = gep.evaluate(case, windy) if name == "chronological" else every_unit_once(case)
    yearly, costs, settings = yearly_money(case, plan), plan.costs, case.settings
    growth = 1 + settings.discount_rate_pct / 100
    at_start = growth ** (settings.base_year - np.array(yearly.years))
    mid_year = at_start * growth ** (0.5 if settings.accounting == "benchmark" else -0.5)
    served = np.repeat([s.demand_mwh - s.eens_mwh for s in plan.stages], case.stage_lengths)

    assert yearly.capital @ at_start == pytest.approx(costs.investment, rel=1e-12)
    paid = costs.fixed + costs.variable + costs.carbon - costs.exports
    assert yearly.running @ mid_year == pytest.approx(paid, rel=1e-12)
    assert (yearly.per_mwh * served) @ mid_year == pytest.approx(plan.total_cost, rel=1e-12)
    assert (min(costs.exports, costs.unserved) > 0) == (name == "chronological")
    assert ("net of export revenue" in finance(case, plan).lead) == (name == "chronological")


def test_benchmark_accounting_rebuilds_nothing():
    gas = plant("Gas", 100, life_years=1, capital_cost_per_kw=500, salvage_pct=10)
    case = small_case(candidates=[gas], last_stage_years=3, accounting="benchmark")
    assert (yearly_money(case, every_unit_once(case)).capital / 1e6).tolist() == [50, 0, 0]
