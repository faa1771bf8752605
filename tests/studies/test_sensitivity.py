import pytest

import gep
from gep.studies.levers import find_lever
from gep.studies.sensitivity import spaced, sweep, tornado
from tests.studies.small import HERE, Gapped, by_hand


def test_the_tornado_plans_anew_at_each_end():
    swings = {"capital:Coal": (-20, 20), "fuel:Gas": (-30, 30), "demand": (0, 300)}
    bars = tornado(by_hand(), gep.solve(by_hand()), swings, HERE)
    assert [bar.lever.key for bar in bars] == ["fuel:Gas", "capital:Coal", "demand"]
    gas, coal, demand = ([d and d.amount for d in bar.differences] for bar in bars)
    assert gas == pytest.approx([-13.14e6, 3.72e6])  # dear gas gives way to coal
    assert coal == pytest.approx([-4.28e6, 0])
    assert demand == [0, None]
    assert [bool(point.changes) for point in bars[0].points] == [False, True]


def test_the_sweep_finds_where_coal_takes_over():
    # Gas loses its lead of 1.86 when its running cost of 21.9 rises by 8.49%.
    points = sweep(by_hand(), "fuel:Gas", [20, 0, 8, 9], HERE).points
    assert [point.value for point in points if point.changes] == [9]
    assert [point.cost for point in points] == pytest.approx([53.8e6, 57.304e6, 57.52e6, 57.52e6])


def test_gaps_delay_a_change_until_it_is_proven():
    # The gas plan costs 10% more than the coal plan from +21.6% on.
    points = sweep(by_hand(), "fuel:Gas", [0, 10, 20, 30, 40], Gapped()).points
    assert [point.value for point in points if point.changes] == [30]


def test_values_are_spaced_to_suit_the_lever():
    assert spaced(find_lever(by_hand(), "demand"), -0.3, 0.3, 3) == [-0.3, 0, 0.3]
    assert spaced(find_lever(by_hand(), "reliability"), 1, 100, 3) == [1, 10, 100]
    with pytest.raises(gep.InputError, match="from a low value"):
        spaced(find_lever(by_hand(), "demand"), 5, 5, 3)
