import pytest

import gep
from gep.case.edits import with_cells
from gep.report.blocks import Chart
from gep.report.studies import alternatives, comparison, plan_changes, rules, sensitivity
from gep.report.studies.regret import regret_section
from gep.studies import regret
from gep.studies.alternatives import first_stage_ranges, next_cheapest, without_each
from gep.studies.comparison import compare
from gep.studies.differences import plan_shift
from gep.studies.futures import sampled_futures, three_futures
from gep.studies.levers import adjusted, levers_of
from gep.studies.rule_costs import easings, rule_costs
from gep.studies.sensitivity import sweep, tornado
from gep.studies.trade_offs import trade_off
from tests.report.cases import ODD_CASES, TRICKY
from tests.studies.small import HERE, Gapped, by_hand, with_gap


def every_section(case, solver):
    [best] = solver.solve([case])
    plan, levers = best.evaluation, levers_of(case)
    swings = {key: levers[key].swing for key in list(levers)[:4]}
    futures = sampled_futures(case, {"demand": (-50, 0, 500)}, 6)
    yield alternatives.without_section(case, best, without_each(case, best, solver))
    yield alternatives.ranges_section(case, first_stage_ranges(case, best, solver))
    yield alternatives.runners_up_section(case, next_cheapest(case, best, 3, solver) or [])
    yield rules.rule_costs_section(case, best, rule_costs(best, easings(case, plan)[:3], solver))
    for key in {"reliability", "carbon"} & set(levers):
        yield rules.trade_off_section(case, trade_off(case, best, key, solver))
    yield sensitivity.tornado_section(case, best, tornado(case, best, swings, solver))
    yield sensitivity.sweep_section(case, sweep(case, "demand", [0, 30, 900], solver))
    yield regret_section(case, regret.regret_table(case, best, futures, solver))
    yield plan_changes.own_plan_section(case, best, gep.evaluate(case))
    others = {TRICKY[1]: case, "B": by_hand(currency="€"), "C": by_hand(peak=900)}
    yield comparison.comparison_section(compare(others, solver))


@pytest.mark.parametrize("name", [name for name in ODD_CASES if name != "crowded"])
def test_odd_cases_give_sentences_and_text_stays_text(name):
    for section in every_section(ODD_CASES[name](), HERE):
        assert section.lead.endswith(".") and not {"nan", "inf", "None"} & set(section.lead.split())
        for block in section.blocks:
            if isinstance(block, Chart):
                shown = str(block.figure.to_plotly_json())
            else:
                shown = block.html()
                assert all(len(row) == len(block.header) for row in block.rows)
            assert not any(text in shown for text in ("<b>x", "<s>", "<i>"))


def what_if(values, gap=None):
    best, case = gep.solve(by_hand()), adjusted(by_hand(), values)
    result = gep.solve(case) if gap is None else with_gap(gep.solve(case), gap)
    return plan_changes.what_if_section(case, best, result, plan_shift(best, case, result)).lead


def test_a_what_if_names_the_cost_and_the_units():
    assert what_if({"fuel:Gas": 100}) == (
        "The plan costs $57.52 million, which is $3.72 million (6.9%) more than the baseline. "
        "2 Coal units appear in 2030 and 2 Gas units of 2030 go."
    )


def test_a_difference_inside_the_gaps_is_never_a_finding():
    assert "6.9%" not in what_if({"fuel:Gas": 100}, gap=0.1)
    assert "between $3.14 million and $3.72 million more" in what_if({"fuel:Gas": 100}, gap=0.01)
    assert "appear" not in what_if({"fuel:Gas": 10}, gap=0.02)  # gas loses by 1.1%
    case, solver = with_cells(by_hand(), "candidates", "Gas", max_units_per_stage=1), Gapped()
    [best] = solver.solve([case])
    swings = {"capital:Coal": (-5, 5)}
    for section in (
        alternatives.without_section(case, best, without_each(case, best, solver)),
        rules.rule_costs_section(
            case, best, rule_costs(best, easings(case, best.evaluation), solver)
        ),
        sensitivity.tornado_section(case, best, tornado(case, best, swings, solver)),
    ):
        assert "same" not in section.lead and "%)" not in section.lead
        assert "within 11.2%" in section.notes[0]


def test_the_regret_table_names_both_winners_and_shows_failures():
    futures = three_futures({"fuel:Gas": (-20, 0, 40)}, (1, 3, 1))
    table = regret.regret_table(by_hand(), gep.solve(by_hand()), futures, HERE)
    lead = regret_section(by_hand(), table).lead.replace("\u00a0", " ")
    assert "A (2 × Gas) has the lowest expected cost, $55.55 million" in lead
    assert "B (1 × Coal, 1 × Gas) has the lowest worst regret, $6.90 million" in lead
    case, futures = by_hand(reserve_max_pct=10), three_futures({"demand": (-50, 0, 900)}, (1, 1, 1))
    section = regret_section(case, regret.regret_table(case, gep.solve(case), futures, HERE))
    assert section.lead.startswith("No decision for 2030 has a plan in every future.")
    assert section.blocks[0].rows[0][2:] == ["no plan", "0", "no plan in 1", "–"]
    assert section.notes[0].startswith("Set aside, because no decision has a plan there: High")
