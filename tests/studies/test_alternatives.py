import math

import pytest

import gep
from gep.studies import alternatives
from gep.studies.alternatives import first_stage_ranges, next_cheapest, technologies, without_each
from gep.studies.first_stage import decision_costs
from gep.studies.solving import Solver
from tests.random_cases import brute_force, random_case
from tests.studies.small import HERE, Gapped, by_hand, with_gap


@pytest.fixture(scope="module", params=range(14))
def solved(request):
    case = random_case(request.param, 70)
    return case, gep.solve(case, explain=False), brute_force(case)


def test_each_first_decision_costs_its_cheapest_plan(solved):
    case, _, plans = solved
    expected = {tuple(p.stages[0].builds.values()): p.total_cost for p in reversed(plans)}
    assert decision_costs(case) == pytest.approx(expected, rel=1e-9)


def test_runners_up_equal_brute_force(solved):
    case, best, plans = solved
    found = next_cheapest(case, best, 4, HERE) or []
    assert [r.plan.total_cost for r in found] == pytest.approx([p.total_cost for p in plans[1:5]])
    assert all(each.changes for each in found)


def test_doing_without_equals_brute_force(solved):
    case, best, plans = solved
    groups = technologies(case, best.evaluation) if plans else {}
    forced = {c.name for c in case.candidates if any(case.build_range(c, y)[0] for y in case.years)}
    found = {each.technology: each.result.total_cost for each in without_each(case, best, HERE)}
    assert found.keys() == groups.keys()
    for name, banned in groups.items():
        if not forced.intersection(banned):
            costs = (
                p.total_cost for p in plans if not any(map(p.stages[-1].installed_mw.get, banned))
            )
            assert (found[name] or math.inf) == pytest.approx(next(costs, math.inf), rel=1e-9)


@pytest.mark.parametrize("large", [False, True])
def test_ranges_equal_brute_force(solved, large, monkeypatch):
    case, best, plans = solved
    monkeypatch.setattr(alternatives, "is_large", lambda case: large)
    ranges = first_stage_ranges(case, best, HERE, margin_pct=15)
    assert (ranges is None) == (not plans)
    for each in ranges or ():
        near = [p for p in plans if p.total_cost <= 1.15 * plans[0].total_cost]
        assert each.within == sorted({p.stages[0].builds[each.candidate] for p in near})
        assert each.is_proven


def test_gaps_leave_a_range_unproven():
    # One coal unit costs 3.5% more, which a gap of 10% can't rule out of the margin.
    best = with_gap(gep.solve(by_hand()), 0.1)
    coal, _ = first_stage_ranges(by_hand(), best, Gapped())
    assert (coal.within, coal.is_proven, coal.extra[1].is_proven) == ([0], False, False)
    assert next_cheapest(by_hand(), best, 3, Gapped()) is None


def test_a_fuel_with_several_candidates_is_also_a_technology():
    case = gep.load_case("benchmark-6")
    assert technologies(case, gep.solve(case).evaluation)["any new Nuclear"] == ["PWR", "PHWR"]


def test_nearby_plans_are_not_ranked_as_runners_up():
    class Bounded(Solver):
        def solve(self, cases, alternatives):
            return [gep.solve(cases[0], "bounded", gap_pct=0, alternatives=alternatives)]

    [proven] = Bounded().solve([by_hand()], 2)
    assert proven.status == "optimal"
    assert next_cheapest(by_hand(), proven, 2, Bounded()) is None
