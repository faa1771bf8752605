from collections import Counter

import numpy as np
import pytest

import gep
from gep.studies.differences import UnitChange, cost_difference, plan_shift, unit_changes
from gep.studies.levers import adjusted
from tests.studies.small import by_hand, with_gap


def test_units_move_appear_and_go():
    before = {2030: {"Coal": 2, "Oil": 1}, 2035: {"Coal": 0}, 2040: {"Coal": 1}}
    after = {2030: {"Coal": 1}, 2035: {"Coal": 1, "Wind": 3}, 2040: {"Coal": 1}}
    assert unit_changes(before, after) == [
        UnitChange("Coal", 1, 2030, 2035),
        UnitChange("Oil", 1, 2030, None),
        UnitChange("Wind", 3, None, 2035),
    ]


@pytest.mark.parametrize("seed", range(20))
def test_the_changes_turn_one_schedule_into_the_other(seed):
    old, new = np.random.default_rng(seed).integers(0, 4, (2, 6)).tolist()
    changes = unit_changes(*({y: {"A": n} for y, n in enumerate(units)} for units in (old, new)))
    counts = Counter(dict(enumerate(old)))
    for change in changes:
        counts.update({change.was: -change.units, change.now: change.units})
    assert [counts[year] for year in range(6)] == new
    assert sum(c.units for c in changes if None in (c.was, c.now)) == abs(sum(new) - sum(old))


def test_a_difference_inside_the_gaps_is_not_proven():
    cheap, dear = gep.solve(by_hand()), gep.solve(adjusted(by_hand(), {"fuel:Gas": 5}))
    assert cost_difference(cheap, dear).amount == pytest.approx(2.19e6)  # 3.9% of the dearer
    for gap, proven in ((0.03, True), (0.05, False)):
        assert cost_difference(cheap, with_gap(dear, gap)).is_proven is proven
        assert cost_difference(with_gap(dear, gap), cheap).is_proven is proven
    # The cheaper plan's gap could only widen the difference.
    assert cost_difference(with_gap(cheap, 0.5), dear).is_proven


def test_a_plan_changes_only_when_the_old_one_is_proven_beaten():
    best, case = gep.solve(by_hand()), adjusted(by_hand(), {"fuel:Gas": 20})
    result = gep.solve(case)  # coal at $57.52 million beats gas at $62.56 million by 8.8%
    assert plan_shift(best, case, result).kept.total_cost == pytest.approx(62.56e6)
    assert plan_shift(best, case, with_gap(result, 0.08)).changes
    assert not plan_shift(best, case, with_gap(result, 0.09)).changes
