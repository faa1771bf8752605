import pytest

from gep.case import build_case
from gep.report.inputs import firm_gap, input_figures, load_figures
from tests.case.tables import changed, in_areas, tables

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
    figure = firm_gap.chart(build_case(changed("existing", retire_year=2040)))
    series = {trace.name: list(trace.y) for trace in figure.data}
    fuels = {"Coal": [800, 0], "Gas": [200, 200]}
    assert series == fuels | {"Gap": [0, 1800], "Peak demand": [1000, 2000]}


def test_the_gap_counts_firm_capacity_against_the_peak_and_reserve():
    wind = {"kind": "variable", "capacity_factor_pct": 30, "capacity_credit_pct": 10}
    case = build_case(changed("settings", base=changed("existing", **wind), reserve_min_pct=15))
    assert firm_gap.gap_mw(case).tolist() == [1150 - 280, 2300 - 280]
    assert "the reserve by 870 MW in 2030 and 2,020 MW in 2040." in firm_gap.in_words(case)


def test_an_areas_gap_leaves_out_lines_and_the_other_areas():
    case = build_case(in_areas())
    peaks = load_figures.peaks_by_area(case)
    assert peaks["Town"] + peaks["Mill"] == pytest.approx([1000, 2000])  # the mill's load is flat
    assert firm_gap.gap_mw(case, "Mill") == pytest.approx(peaks["Mill"])
    assert firm_gap.gap_mw(case, "Town") == pytest.approx((peaks["Town"] - 800).clip(0))
    curves = load_figures.load_duration(case).data
    assert [curve.name for curve in curves] == ["2040, wet", "2040, 1990"]


def test_a_trend_starts_at_the_base_year_and_ends_level():
    (line,) = input_figures.trends(build_case(tables()), "price_per_gj").data
    assert dict(zip(line.x, line.y, strict=True)) == {2025: 6, 2030: 7, 2035: 8, 2040: 8, 2044: 8}
