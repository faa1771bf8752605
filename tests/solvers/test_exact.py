import itertools

import numpy as np
import pytest

import gep
from gep.case.edits import with_cells


@pytest.mark.parametrize(
    ("stages", "cost"), [(3, 12_009_310_702.21), (7, 21_797_383_316.95), (12, 28_937_238_592.78)]
)
def test_benchmark_optima(stages, cost):
    result = gep.solve(gep.load_case("benchmark").first_stages(stages))
    assert result.status == "optimal"
    assert result.total_cost == pytest.approx(cost, rel=1e-11)


@pytest.mark.parametrize("seed", range(12))
def test_cheapest_plans_equal_brute_force(seed):
    rng = np.random.default_rng(seed)
    tables = gep.load_case("template").first_stages(2).tables()
    tables["settings"] |= {"lolp_max_pct": rng.uniform(1, 8), "reserve_min_pct": rng.uniform(0, 20)}
    for row in tables["candidates"]:
        row |= {"max_units_per_stage": 2, "variable_cost_per_mwh": rng.uniform(20, 150)}
        row |= {"unit_mw": rng.integers(80, 400) / 2, "co2_t_per_mwh": rng.uniform(0, 1)}
    if seed % 2:
        tables["settings"]["load_shape"] = "hourly"
        tables["profiles"] = {"load": rng.uniform(0.4, 1, 8760)}
        store = {"storage_hours": 3, "efficiency_pct": 85, "capacity_credit_pct": 80}
        tables["candidates"][1] |= {"kind": "storage", **store}
        tables["demand"][1]["co2_cap_kt"] = rng.uniform(300, 3000)
    case = gep.build_case(tables)
    every = (
        gep.evaluate(case, np.reshape(p, (2, 2))) for p in itertools.product(range(3), repeat=4)
    )
    expected = sorted(plan.total_cost for plan in every if plan.feasible)[:4]
    result = gep.solve(case, alternatives=3)
    found = [p.total_cost for p in (result.evaluation, *(result.alternatives or ())) if p]
    assert found == pytest.approx(expected, rel=1e-10)


def test_no_plan_names_the_first_failing_year():
    result = gep.solve(with_cells(gep.load_case("template"), "demand", 2035, peak_mw=5000))
    assert (result.status, result.violations[0].year) == ("infeasible", 2035)


def test_too_many_fleets_are_refused():
    case = with_cells(gep.load_case("template"), "candidates", max_units_per_stage=10_000)
    with pytest.raises(gep.InputError, match="too large"):
        gep.solve(case)
