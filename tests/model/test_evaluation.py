import numpy as np
import pytest

import gep
from gep.case.edits import with_cells


def test_national_reference_plan(shared_data):
    plan = gep.evaluate(
        gep.load_case(shared_data / "national"), [[0, 2, 1, 0, 0, 0, 1, 1, 1, 1]] * 20
    )
    assert plan.total_cost == pytest.approx(24_251_589_813, abs=1)
    assert plan.stages[0].lole_hours == pytest.approx(0.0361842, abs=1e-7)


def test_costing_equals_listing_every_outage_state():
    stage = gep.evaluate(gep.load_case("template"), {2030: {"Gas turbine": 1}}).stages[0]
    up = (np.arange(64)[:, None] >> np.arange(6)) & 1
    outage = np.array([0.08] * 5 + [0.04])
    chance = np.where(up, 1 - outage, outage).prod(axis=1)
    short = np.linspace(500, 225, 8760) - (up @ ([100] * 5 + [50]))[:, None]
    assert stage.eens_mwh == pytest.approx(chance @ short.clip(0).sum(axis=1), rel=1e-10)
    assert stage.lole_hours == pytest.approx(chance @ (short > 0).sum(axis=1), rel=1e-10)


def test_short_life_is_rebuilt_and_salvaged_at_zero_discount():
    case = with_cells(gep.load_case("template"), "settings", discount_rate_pct=0)
    case = with_cells(case, "candidates", life_years=10)
    costs = gep.evaluate(case, {2030: {"Gas turbine": 1}}).costs
    # 35 million in 2030 and again in 2040; half of the second life is left in 2045.
    assert (costs.investment, costs.salvage) == pytest.approx((70e6, 17.5e6))


def test_every_problem_is_reported_at_once():
    tables = gep.load_case("template").tables()
    tables["existing"][0] |= {"units": 1.5, "outage_pct": "inf"}
    tables["demand"][1]["year"] = 2030
    with pytest.raises(gep.InputError) as error:
        gep.build_case(tables)
    assert {p.column for p in error.value.problems} == {"units", "outage_pct", "year"}
