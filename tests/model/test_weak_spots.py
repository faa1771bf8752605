import pytest

import gep
from gep.model.weak_spots import weak_spot_notes, weak_spots
from tests.model.by_hand import every_day, plant, small_case, store

HOURLY = {"profiles": {"load": every_day((24, 1))}}
COAL = plant("Coal", 100, variable_cost_per_mwh=10, co2_t_per_mwh=1)  # 876 kt a year


def causes(*existing, **more):
    case = small_case([COAL, *existing], tables=HOURLY, **more)
    return " ".join(weak_spots(case, gep.evaluate(case)))


def dam(factor_pct):
    return plant("Dam", 50, kind="hydro", capacity_factor_pct=factor_pct, capacity_credit_pct=100)


def test_a_little_hydro_and_storage_and_a_loose_cap_raise_nothing():
    assert causes(dam(18), store(9, 12, 80), demand={"co2_cap_kt": 2000}) == ""


def test_much_hydro_or_storage_is_named_with_its_share():
    assert causes(dam(60)).startswith("Hydro meets 30% of demand in 2030")
    assert causes(store(25, 4, 80)).startswith("Storage is 25% of peak demand in 2030")


@pytest.mark.parametrize(("most", "is_named"), [(1, True), (0, False)])
def test_a_long_store_counts_as_soon_as_it_may_be_built(most, is_named):
    offered = [store(5, 100, 50, max_units_per_stage=most)]
    assert ("Store holds 100 hours" in causes(candidates=offered)) == is_named


def test_a_cap_is_named_when_it_is_tight_or_broken():
    assert causes(demand={"co2_cap_kt": 880}).startswith("The plan is at or close to the CO₂ cap")
    assert causes(demand={"renewable_min_pct": 50}).startswith("The plan misses the renewable")


def test_a_cap_that_only_the_order_of_running_breaks_is_not_left_as_impossible():
    clean = plant("Clean", 100, variable_cost_per_mwh=20)
    result = gep.solve(small_case([COAL, clean], demand={"co2_cap_kt": 400}, tables=HOURLY))
    assert result.status == "infeasible"
    assert "within the CO₂ cap" in result.notes[0]
    assert result.notes[0].endswith("set operation to chronological (--operation chronological).")


def test_the_note_says_what_the_switch_needs_and_comes_with_a_solved_plan():
    case = small_case([COAL, dam(60)])
    [note] = gep.solve(case).to_dict()["notes"]
    assert "give the case an hourly load profile, and set operation" in note


def test_chronological_operation_has_no_such_note():
    case = small_case([COAL, dam(60)], tables=HOURLY, operation="chronological")
    assert weak_spot_notes(case, gep.evaluate(case)) == ()
