"""Three systems from public studies. Their figures come from other solvers: see the validation."""

import pytest

import gep

TEXAS = {2: 24, 7: 9, 19: 148, 20: 14, 30: 20, 31: 28}
# The optimum in divided units, to 0.02%, and a plan with the cost of its dispatch.
SYSTEMS = {
    "new_england": (10_115.4e6, [0, 30, 0, 0, 32, 278, 284, 29, 73], 10_132_463_603),
    "texas": (14_364e6, [TEXAS.get(number, 0) for number in range(1, 32)], 14_366_122_973),
    "brazil": (55_600e6, [43, 0, 11, 0, 9, 0], 55_610_505_000),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_given_plan_costs_what_other_solvers_found(shared_data, name):
    _, builds, cost = SYSTEMS[name]
    plan = gep.evaluate(gep.load_case(shared_data / name), [builds])
    assert plan.feasible
    # Brazil's figure is 1.3 millionths above the optimum that HiGHS's simplex method gives.
    assert plan.total_cost == pytest.approx(cost, rel=2e-6 if name == "brazil" else 1e-8)


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_plan_found_is_within_a_fifth_of_a_percent_of_the_known_bound(shared_data, name):
    bound, _, cost = SYSTEMS[name]
    result = gep.solve(gep.load_case(shared_data / name), gap_pct=0.2, time_limit=600)
    assert result.gap_pct <= 0.2
    assert result.total_cost <= 1.002 * bound
    assert result.lower_bound == pytest.approx(bound, rel=2e-3)
    assert result.lower_bound <= min(cost, 1.0002 * bound)
