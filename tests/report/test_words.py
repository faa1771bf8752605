import pytest

import gep
from gep.case.wording import rounded_down, rounded_up
from gep.report import words
from gep.report.plant_names import common_noun
from tests import chronological_cases
from tests.model.by_hand import plant, small_case


@pytest.mark.parametrize(
    ("amount", "currency", "text"),
    [
        (28_937_238_592.78, "$", "$28.94 billion"),
        (999_999_999, "$", "$1.00 billion"),
        (-3_100_000, "EUR", "−EUR 3.10 million"),
        (45_678.9, "€", "€45,679"),
        (54.2, "$", "$54.20"),
        (-1e-9, "$", "$0"),
    ],
)
def test_money(amount, currency, text):
    assert words.money(amount, currency) == text


@pytest.mark.parametrize(
    ("gap", "text"), [(0.4, "0.4%"), (0.4001, "0.41%"), (1.01, "1.1%"), (1e-12, "0.001%")]
)
def test_a_gap_is_never_rounded_down(gap, text):
    assert words.gap_text(gap) == text


def plan_of(units, **settings):
    """Each unit of the nth candidate is n × 10 MW, and every MW costs a million."""
    candidates = [
        plant(f"C{n}", 10 * n, capital_cost_per_kw=1000, life_years=1) for n in range(1, 8)
    ]
    return gep.evaluate(small_case(candidates=candidates, **settings), {2030: units})


@pytest.mark.parametrize(
    ("units", "text"),
    [
        ({}, "Build nothing, for a total system cost of $0 in present value."),
        (
            {"C1": 1, "C2": 2},
            "Build 40 MW of C2 and 10 MW of C1 in 2030, for a total system cost of $50.",
        ),
        ({f"C{n}": 1 for n in range(1, 8)}, "20 MW of C2 and 10 MW of C1 in 2030"),
    ],
)
def test_headline(units, text):
    assert text in words.headline(plan_of(units), "$")


@pytest.mark.parametrize(
    ("status", "bound", "label"),
    [
        ("optimal", 1e7, "Proven optimal"),
        ("feasible", 9.96e6, "Within 0.41%"),
        ("feasible", -1, "Not proven"),
        ("feasible", None, "Not proven"),
    ],
)
def test_only_a_proof_is_called_one(status, bound, label):
    assert words.certainty(gep.Result(status, "any", plan_of({"C1": 1}), bound)).label == label


def test_a_plan_that_breaks_a_limit_is_not_said_to_meet_them():
    result = gep.Result("infeasible", "evaluate", plan_of({}, reserve_min_pct=10))
    assert words.certainty(result).label == "Breaks limits"


def test_the_papers_cost_is_compared_to_the_digits_that_it_prints():
    assert "matches it" in words.paper_comparison(12_009_310_702, 1.2009e10)
    assert words.paper_comparison(28_937_238_593, 2.9168e10).endswith("$231 million less.")


def test_a_bound_in_money_is_rounded_toward_what_is_proven():
    assert words.money(28_939e6, rounded=rounded_down) == "$28.93 billion"
    assert words.money(-28_931e6, rounded=rounded_down) == "−$28.94 billion"
    assert words.money(28_931e6, rounded=rounded_up) == "$28.94 billion"


def test_a_little_is_not_called_nothing_nor_most_called_all():
    shares = [words.share_text(pct) for pct in (0, 0.3, 42.4, 99.7, 100)]
    assert shares == ["0%", "under 1%", "42%", "over 99%", "100%"]
    assert [words.hours_short(hours) for hours in (0, 0.004)] == ["0 hours", "under 0.01 hours"]


@pytest.mark.parametrize(
    ("name", "noun"),
    [
        ("Solar", "solar"),
        ("Gas turbine", "gas turbines"),
        ("Battery", "batteries"),
        ("100-hour store", "100-hour stores"),
        ("Solar PV", "solar PV"),
        ("CCGT", "CCGT"),
        ("Coal 2", "Coal 2"),
        ("Eastport Wind Farm", "Eastport Wind Farm"),
    ],
)
def test_only_a_kind_of_plant_loses_its_capital(name, noun):
    assert common_noun(name) == noun


@pytest.mark.parametrize(
    ("longest", "text"),
    [
        (99, "1,000 MW of solar, 900 MW of CCGT, 200 MW of nuclear and 150 MW of gas turbines"),
        (70, "1,050 MW of gas, 1,000 MW of solar and 200 MW of nuclear"),
        (50, "2,250 MW of plant (including 1,050 MW of gas)"),
        (20, "2,250 MW of plant"),
    ],
)
def test_builds_that_take_too_long_to_name_are_summed(longest, text):
    sizes = [("CCGT", 450, "Gas"), ("Gas turbine", 150, "Gas"), ("Solar", 200, "Solar")]
    sizes += [("Nuclear", 200, "Uranium"), ("Coal", 600, "Coal")]
    case = small_case(candidates=[plant(name, mw, fuel=fuel) for name, mw, fuel in sizes])
    units = {"CCGT": 2, "Gas turbine": 1, "Solar": 5, "Nuclear": 1, "Coal": 0}
    assert words.builds_text(case, units, longest) == text


def test_a_line_is_named_by_its_ends_and_is_not_capacity():
    case, units = chronological_cases.small_case(1), {"New line": 1, "New gas": 1}
    text = "50 MW of new gas and 100 MW of lines between Hills and City"
    assert words.builds_text(case, units) == text
    assert words.built_mw(gep.evaluate(case, {2030: units})) == {"New gas": 50}
