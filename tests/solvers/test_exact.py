import pytest

import gep
from gep.case.edits import with_cells
from tests.random_cases import brute_force, random_case


@pytest.mark.parametrize(
    ("stages", "cost"), [(3, 12_009_310_702.21), (7, 21_797_383_316.95), (12, 28_937_238_592.78)]
)
def test_benchmark_optima(stages, cost):
    result = gep.solve(gep.load_case("benchmark").first_stages(stages))
    assert result.status == "optimal"
    assert result.total_cost == pytest.approx(cost, rel=1e-11)


@pytest.mark.parametrize("seed", range(24))
def test_cheapest_plans_equal_brute_force(seed):
    case = random_case(seed, most_plans=100)
    expected = [plan.total_cost for plan in brute_force(case)[:6]]
    result = gep.solve(case, "exact", alternatives=5, explain=False)
    found = [plan for plan in (result.evaluation, *(result.alternatives or ())) if plan]
    assert result.status == ("optimal" if expected else "infeasible")
    assert [plan.total_cost for plan in found] == pytest.approx(expected, rel=1e-10)
    assert all(plan.feasible for plan in found)
    assert len({str(plan.plan) for plan in found}) == len(found)


def test_no_plan_names_the_first_failing_year():
    result = gep.solve(with_cells(gep.load_case("template"), "demand", 2035, peak_mw=5000))
    assert (result.status, result.violations[0].year) == ("infeasible", 2035)


def test_too_many_fleets_are_refused():
    case = with_cells(gep.load_case("template"), "candidates", max_units_per_stage=10_000)
    with pytest.raises(gep.InputError, match="too large"):
        gep.solve(case, "exact")
