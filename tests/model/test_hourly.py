import numpy as np
import pytest

import gep
from gep.model.probabilistic.hourly import hourly_year, stage_and_fleet
from tests.model.by_hand import every_day, plant, small_case
from tests.random_cases import random_case, random_plan


@pytest.mark.parametrize("seed", range(25))
def test_the_hours_add_up_to_the_year(seed):
    case = random_case(seed)
    plan = gep.evaluate(case, random_plan(case, seed))
    for stage in plan.stages:
        year = hourly_year(*stage_and_fleet(case, plan, stage.year))
        close = {"rel": 1e-9, "abs": 1e-6}
        assert year.shortage_chance.sum() == pytest.approx(stage.lole_hours, **close)
        assert year.unserved.sum() == pytest.approx(stage.eens_mwh, **close)
        assert year.curtailed.sum() == pytest.approx(sum(stage.curtailed_mwh.values()), **close)
        for fuel in {each.fuel for each in case.plants}:
            mwh = sum(stage.generated_mwh[each.name] for each in case.plants if each.fuel == fuel)
            assert np.sum(year.supply.get(fuel, 0)) == pytest.approx(mwh, **close)
        given = sum(year.supply.values()) - sum(year.charging.values()) + year.unserved
        np.testing.assert_allclose(given, year.load, atol=1e-6)


def test_a_day_by_hand():
    case = small_case(
        [
            plant("Coal", 60, outage_pct=10),
            plant("Gas", 50, outage_pct=20, variable_cost_per_mwh=1),
            plant("Sun", 70, kind="variable", profile="sun"),
        ],
        tables={
            "profiles": {
                "load": every_day((12, 50), (12, 100)),
                "sun": every_day((6, 0), (6, 1), (12, 0)),
            }
        },
    )
    year = hourly_year(*stage_and_fleet(case, gep.evaluate(case), 2030))
    hours = [0, 6, 12]  # night, noon and evening
    assert year.after_variable[hours] == pytest.approx([50, -20, 100])
    assert year.curtailed[hours] == pytest.approx([0, 20, 0])
    assert year.supply["Coal"][hours] == pytest.approx([0.9 * 50, 0, 0.9 * 60])
    assert year.supply["Gas"][hours] == pytest.approx([0.08 * 50, 0, 0.72 * 40 + 0.08 * 50])
    assert year.shortage_chance[hours] == pytest.approx([0.1 * 0.2, 0, 1 - 0.9 * 0.8])
