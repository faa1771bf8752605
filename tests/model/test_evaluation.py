import pytest

import gep
from tests.model.by_hand import plant, small_case


def test_national_reference_plan(shared_data):
    plan = gep.evaluate(
        gep.load_case(shared_data / "national"), [[0, 2, 1, 0, 0, 0, 1, 1, 1, 1]] * 20
    )
    assert plan.total_cost == pytest.approx(24_251_589_813, abs=1)
    assert plan.stages[0].lole_hours == pytest.approx(0.0361842, abs=1e-7)
    assert plan.stages[0].eens_mwh == pytest.approx(5.80455, abs=1e-5)


def test_reliability_of_the_six_year_optimum():
    plan = [[4, 1, 2, 0, 3], [5, 2, 1, 0, 0], [1, 2, 0, 0, 0]]
    stages = gep.evaluate(gep.load_case("benchmark-6"), plan).stages
    assert [round(stage.lolp, 7) for stage in stages] == [0.0092727, 0.0072506, 0.0085645]
    assert [round(stage.eens_mwh, 1) for stage in stages] == [27_372.8, 22_444.0, 27_164.8]


@pytest.mark.parametrize(("past", "feasible"), [(0, True), (5e-10, True), (5e-9, False)])
def test_limits_hold_within_a_billionth(past, feasible):
    coal = [plant("Coal", 120, outage_pct=10, co2_t_per_mwh=1)]
    for limit in (
        {"reserve_min_pct": 20 + past},
        {"reserve_max_pct": 20 - past},
        {"lolp_max_pct": 10 * (1 - past)},
        {"lole_max_hours": 876 * (1 - past)},
        {"demand": {"co2_cap_kt": 788.4 * (1 - past)}},
        {"tables": {"fuels": [{"name": "Coal", "max_share_pct": 100 - past}]}},
    ):
        assert gep.evaluate(small_case(coal, **limit)).feasible == feasible, limit


def test_a_plan_read_from_json_has_its_years_as_text():
    case = small_case(candidates=[plant("Gas", 50)])
    assert gep.evaluate(case, {"2030": {"Gas": 2}}).plan == {2030: {"Gas": 2}}


@pytest.mark.parametrize(
    ("plan", "cause"),
    [
        ({2031: {"Gas": 1}}, "no stage starts in 2031"),
        ({2030: {"Gass": 1}}, "Did you mean 'Gas'"),
        ({2030: {"Gas": 1.5}}, "whole number"),
        ({2030: {"Gas": -1}}, "found '-1'"),
        ({2030: {"Gas": 1}, "2030": {"Gas": 2}}, "2030 is repeated"),
        ({2030: [1]}, "expected units by year and candidate"),
        ([[1, 2]], "expected 1 rows of 1 unit counts"),
        (3, "expected 1 rows of 1 unit counts"),
    ],
)
def test_a_bad_plan_is_refused_with_its_cause(plan, cause):
    with pytest.raises(gep.InputError, match=cause):
        gep.evaluate(small_case(candidates=[plant("Gas", 50)]), plan)
