from threading import Event

import pytest

import gep
from gep.model.probabilistic.elcc import capacity_credits
from gep.model.probabilistic.hourly import stage_and_fleet
from tests.model.by_hand import every_day, plant, small_case, store

EVENING_PEAK = {"load": every_day((22, 50), (2, 100)), "sun": every_day((12, 1), (12, 0))}


def credits(existing, *candidates, cancel=None, **options):
    case = small_case(existing, candidates, **options)
    return capacity_credits(*stage_and_fleet(case, gep.evaluate(case), 2030), cancel)


@pytest.mark.parametrize("shape", ["flat", "linear"])
@pytest.mark.parametrize("accounting", ["standard", "benchmark"])
def test_output_that_never_fails_counts_in_full_and_spare_capacity_does_not(shape, accounting):
    found = credits(
        [plant("Old", 45, units=3, outage_pct=10)],
        plant("Sure", 20),
        plant("Steady", 50, kind="variable", capacity_factor_pct=30),
        load_shape=shape,
        base_load_pct=50,
        accounting=accounting,
    )
    assert (found["Sure"].elcc_pct, found["Steady"].elcc_pct) == (100, 30)


def test_a_large_unit_that_can_fail_by_hand():
    # Load runs evenly from 50 + x to 100 + x, and the old unit alone is short 10% of the time.
    # With the new one, 0, 80 and 100 MW are available with chances of 0.02, 0.08 and 0.18:
    # 0.02 + 0.08 (20 + x) / 50 + 0.18 x / 50 = 0.1, so x = 9.23 MW of its 80.
    old, new = plant("Old", 100, outage_pct=10), plant("New", 80, outage_pct=20)
    credit = credits([old], new, load_shape="linear", base_load_pct=50)["New"]
    assert (credit.assumed_pct, credit.elcc_pct) == (100, 11.5)


def test_sun_that_misses_the_peak_carries_nothing_whatever_was_assumed():
    sun = plant("Sun", 40, kind="variable", profile="sun", capacity_credit_pct=25)
    credit = credits([plant("Old", 100)], sun, tables={"profiles": EVENING_PEAK})["Sun"]
    assert (credit.assumed_pct, credit.elcc_pct) == (25, 0)


@pytest.mark.parametrize(("hours", "elcc_pct"), [(1, 50), (4, 100)])
def test_a_store_must_last_through_a_peak_of_two_hours(hours, elcc_pct):
    found = credits([plant("Old", 100)], store(20, hours, 90), tables={"profiles": EVENING_PEAK})
    assert found["Store"].elcc_pct == elcc_pct


def test_a_fleet_that_is_always_short_has_no_elcc():
    assert credits([plant("Old", 10)], plant("New", 20)) == {}


def test_cancel_leaves_the_rest_out():
    cancel = Event()
    cancel.set()
    assert credits([plant("Old", 100)], plant("New", 20), cancel=cancel) == {}
