"""Scenarios side by side."""

from collections.abc import Callable

import plotly.graph_objects as go

from gep.case.problems import listed
from gep.case.wording import counted, number
from gep.model import Evaluation
from gep.model.evaluation import StageResult
from gep.report.blocks import Chart, Section, Table
from gep.report.plan.measures import COST_TITLES, average_cost, signed_costs
from gep.report.studies import phrases
from gep.report.studies.charts import new_capacity
from gep.report.style import SERIES, base_chart, chart_label
from gep.report.words import built_mw, certainty, money
from gep.studies.comparison import Comparison, Scenario, total_co2_t, worst_lole_hours

_MOST_INPUT_ROWS = 60
_MARKERS = ("circle", "square", "diamond", "triangle-up", "x", "star")


def comparison_section(comparison: Comparison) -> Section:
    """The whole comparison, as one chapter of a report."""
    parts = comparison_parts(comparison).values()
    blocks = [summary_table(comparison), *(block for part in parts for block in part)]
    return Section("Scenarios", finding(comparison), blocks, notes=notes(comparison))


def comparison_parts(comparison: Comparison) -> dict[str, list[Chart | Table]]:
    """By subject."""
    parts: dict[str, list[Chart | Table]] = {"Inputs": [inputs_table(comparison)]}
    plans = [(each.name, each.case, each.plan) for each in comparison.scenarios if each.plan]
    if not plans:
        return parts
    parts["Schedules"] = [schedule_table(comparison)]
    if any(built_mw(plan) for _, _, plan in plans):
        parts["Schedules"].insert(0, Chart("What each builds", new_capacity(plans), wide=True))
    parts["Costs"] = [costs_table(comparison)]
    lole = _lines(comparison, "LOLE (hours a year)", lambda stage: stage.lole_hours)
    reserve = _lines(comparison, "Reserve (%)", lambda stage: stage.reserve_pct)
    parts["Reliability"] = [Chart("Hours of shortage", lole), Chart("Reserve", reserve)]
    emissions: list[Chart | Table] = []
    if any(total_co2_t(plan) for _, _, plan in plans):
        figure = _lines(comparison, "CO₂ (kt a year)", lambda stage: stage.co2_t / 1000)
        emissions.append(Chart("Emissions", figure))
    if any(stage.renewable_pct > 1e-6 for _, _, plan in plans for stage in plan.stages):
        figure = _lines(comparison, "% of energy served", lambda stage: stage.renewable_pct)
        emissions.append(Chart("Renewable share", figure))
    return parts | ({"Emissions": emissions} if emissions else {})


def finding(comparison: Comparison) -> str:
    first, *others = comparison.scenarios
    sentences = [_costs(first)]
    for other in others:
        if difference := comparison.difference(other):
            more = phrases.more_or_less(difference, first.case.settings.currency)
            costs = "costs" if difference.is_exact else "at its cheapest costs"
            sentences.append(f"“{other.name}” {costs} {more} “{first.name}”.")
        elif other.plan and (term := comparison.mismatch(other)):
            sentences.append(f"{_costs(other)[:-1]}, but has a different {term}.")
        else:
            sentences.append(_costs(other))
    return " ".join(sentences)


def notes(comparison: Comparison) -> list[str]:
    found = phrases.caveats(each.result for each in comparison.scenarios)
    if terms := dict.fromkeys(filter(None, map(comparison.mismatch, comparison.scenarios))):
        found.append(f"Totals are not subtracted where scenarios differ in {listed(terms)}.")
    if len({each.case.settings.discount_rate_pct for each in comparison.scenarios}) > 1:
        found.append(
            "The discount rates differ. The rate changes the total even for the same plan, "
            "so the average cost is the fairer measure."
        )
    return found


def summary_table(comparison: Comparison) -> Table:
    first, *others = scenarios = comparison.scenarios

    def against(scenario: Scenario) -> str:
        if difference := comparison.difference(scenario):
            return phrases.signed(difference, scenario.case.settings.currency)
        return "not comparable" if scenario.plan and first.plan else "–"

    def average(scenario: Scenario, plan: Evaluation) -> str:
        price = average_cost(scenario.case, plan)
        return "–" if price is None else money(price, scenario.case.settings.currency)

    rows = [
        [
            "Total cost",
            *(phrases.total_cost(s.result, s.case.settings.currency) for s in scenarios),
        ],
        ["Against the first", "", *map(against, others)],
        _row(comparison, "Average cost per MWh", average),
        _row(comparison, "New capacity (MW)", lambda _, p: number(sum(built_mw(p).values()))),
        _row(comparison, "Shortage, worst year (hours)", lambda _, p: number(worst_lole_hours(p))),
    ]
    plans = [each.plan for each in scenarios if each.plan]
    if any(map(total_co2_t, plans)):
        rows.append(_row(comparison, "CO₂ in all (Mt)", lambda _, p: number(total_co2_t(p) / 1e6)))
    if any(plan.stages[-1].renewable_pct > 1e-6 for plan in plans):
        title = "Renewable share at the end"
        rows.append(_row(comparison, title, lambda _, p: f"{p.stages[-1].renewable_pct:.1f}%"))
    rows.append(["How sure", *(certainty(s.result).label if s.result else "–" for s in scenarios)])
    return Table("Side by side", _header(comparison, ""), rows, word_columns=1 + len(scenarios))


def inputs_table(comparison: Comparison) -> Table:
    rows = [[each.what, *each.values] for each in comparison.inputs[:_MOST_INPUT_ROWS]]
    note = "" if rows else "These scenarios have the same inputs."
    if (rest := len(comparison.inputs) - len(rows)) > 0:
        note = f"Not listed: {counted(rest, 'more difference')}."
    header = _header(comparison, "Input")
    return Table("What differs in the inputs", header, rows, note, word_columns=len(header))


def schedule_table(comparison: Comparison) -> Table:
    schedules = [each.plan.plan if each.plan else {} for each in comparison.scenarios]
    rows = [
        [str(year), *(phrases.units(each[year]) if year in each else "–" for each in schedules)]
        for year in sorted({year for each in schedules for year in each})
    ]
    header = _header(comparison, "Year")
    return Table("Units to build", header, rows, word_columns=len(header))


def costs_table(comparison: Comparison) -> Table:
    def part(name: str) -> Callable[[Scenario, Evaluation], str]:
        def cell(scenario: Scenario, plan: Evaluation) -> str:
            amount = signed_costs(plan.costs).get(name, plan.total_cost)
            return money(amount, scenario.case.settings.currency)

        return cell

    plans = [each.plan for each in comparison.scenarios if each.plan]
    titles = {n: t for n, t in COST_TITLES.items() if any(getattr(p.costs, n) for p in plans)}
    rows = [_row(comparison, t, part(name)) for name, t in (titles | {"total": "Total"}).items()]
    return Table("Costs (present value)", _header(comparison, ""), rows, ends_with_total=True)


def _costs(scenario: Scenario) -> str:
    cost = phrases.total_cost(scenario.result, scenario.case.settings.currency)
    if not scenario.plan:
        return f"“{scenario.name}”: {cost}."
    if phrases.are_proven([scenario.result]):
        return f"“{scenario.name}” costs {cost}."
    return f"The best plan found for “{scenario.name}” costs {cost}."


def _header(comparison: Comparison, corner: str) -> list[str]:
    return [corner, *(scenario.name for scenario in comparison.scenarios)]


def _row(
    comparison: Comparison, title: str, cell: Callable[[Scenario, Evaluation], str]
) -> list[str]:
    return [title, *(cell(s, s.plan) if s.plan else "–" for s in comparison.scenarios)]


def _lines(comparison: Comparison, title: str, figure: Callable[[StageResult], float]) -> go.Figure:
    chart = base_chart(title)
    for scenario, colour, symbol in zip(comparison.scenarios, SERIES, _MARKERS, strict=False):
        if plan := scenario.plan:
            values = [round(figure(stage), 6) for stage in plan.stages]
            chart.add_scatter(
                x=list(scenario.case.years),
                y=values,
                name=chart_label(scenario.name),
                mode="lines+markers",
                marker={"color": colour, "symbol": symbol, "size": 8},
                hovertext=list(map(number, values)),
                hoverinfo="name+text",
            )
    years = sorted({year for each in comparison.scenarios for year in each.case.years})
    axis = {"type": "linear", "tickformat": "d", "tickvals": years[:: -(-len(years) // 10)]}
    return chart.update_layout(xaxis=axis, hovermode="x unified", showlegend=True)
