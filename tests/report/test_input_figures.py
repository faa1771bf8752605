import pytest

from gep.case import build_case
from gep.report.inputs import input_figures
from tests.case.tables import changed, tables

RECOVERY = 0.1174596  # capital recovery factor at 10% over 20 years, from interest tables


def test_a_thermal_curve_runs_from_idle_to_its_availability():
    turbine, _ = input_figures.screening_curves(build_case(tables()), 2030)
    fixed = 1000 * RECOVERY + 30
    assert (turbine.factors[0], turbine.factors[-1]) == (0, 0.95)
    assert turbine.costs[[0, -1]] == pytest.approx([fixed, fixed + (20 + 10 * 7) * 8.76 * 0.95])


def test_solar_is_one_point_at_that_years_price():
    _, sun = input_figures.screening_curves(build_case(tables()), 2040)
    assert sun.factors == pytest.approx([0.25 * 0.95])
    assert sun.costs == pytest.approx([600 * RECOVERY + 30 + 20 * 8.76 * 0.25 * 0.95])


@pytest.mark.parametrize(("hours", "share"), [(6, 0.25), (100, 0.375)])
def test_a_store_cycles_once_a_day_and_needs_time_to_charge(hours, share):
    store = {"kind": "storage", "capacity_credit_pct": 80, "efficiency_pct": 60}
    case = build_case(changed("candidates", storage_hours=hours, **store))
    assert input_figures.screening_curves(case, 2030)[0].factors == pytest.approx([share * 0.95])


def test_the_fleet_loses_what_retires():
    figure = input_figures.existing_fleet(build_case(changed("existing", retire_year=2040)))
    series = {trace.name: list(trace.y) for trace in figure.data}
    assert series == {"Coal": [800, 0], "Gas": [200, 200], "Peak demand": [1000, 2000]}


def test_a_trend_starts_at_the_base_year_and_ends_level():
    (line,) = input_figures.trends(build_case(tables()), "price_per_gj").data
    assert dict(zip(line.x, line.y, strict=True)) == {2025: 6, 2030: 7, 2035: 8, 2040: 8, 2044: 8}
