"""What must be financed, and when: its sentences, charts and table."""

from collections.abc import Iterable

import numpy as np
import plotly.graph_objects as go

from gep.case import Case
from gep.model import Evaluation
from gep.report.blocks import Chart, Section, Table
from gep.report.plan.budget import BUDGET_BASIS, budget_chart, budget_table, budget_text
from gep.report.plan.cost_charts import COLOURS
from gep.report.plan.finance import YearlyMoney, yearly_money
from gep.report.plan.measures import COST_TITLES
from gep.report.style import MUTED, base_chart, chart_text
from gep.report.words import money, money_scale

PER_MWH_BASIS = (
    "New plants are paid off, with interest and less their value at the end, in equal yearly sums. "
    "What existing plants cost to build is left out, so this is not a tariff."
)


def finance(case: Case, plan: Evaluation) -> Section:
    yearly, currency = yearly_money(case, plan), case.settings.currency
    lead = [say(yearly, currency) for say in (capital_text, running_text, per_mwh_text)]
    blocks: list[Chart | Table] = [
        Chart("Spending by year", spending_chart(yearly, currency)),
        Chart("Cost per MWh by year", per_mwh_chart(yearly, currency), PER_MWH_BASIS),
    ]
    if stages := yearly.budgets:
        lead.insert(1, budget_text(stages, currency))
        figure = budget_chart(stages, currency)
        blocks.append(Chart("Capital against the budget", figure, BUDGET_BASIS, wide=True))
        blocks.append(budget_table(stages, currency))
    notes = [
        "Nothing here is discounted. Every year of a stage runs like its first. Unserved energy is "
        "paid by nobody, so it counts in the cost per MWh but not in spending."
    ]
    if yearly.interest:
        notes.append(
            "Capital is spent evenly over the years of construction. Interest until service adds "
            f"{money(yearly.interest, currency)}, which counts in the plan's cost and the cost per "
            "MWh, but not in spending."
        )
    return Section("Financing", " ".join(lead), [*blocks, _table(yearly, currency)], notes=notes)


def capital_text(yearly: YearlyMoney, currency: str) -> str:
    capital = yearly.capital
    if not capital.any():
        return "The plan needs no capital."
    text = f"The plan needs {money(capital.sum(), currency)} of capital, not discounted"
    peak = int(capital.argmax())
    if np.count_nonzero(capital) == 1:
        text += f", all of it in {yearly.years[peak]}."
    else:
        text += f", with a peak of {money(capital[peak], currency)} in {yearly.years[peak]}."
    uses = (
        (yearly.rebuilds.sum(), "rebuilds new plant that wears out"),
        (yearly.closures.sum(), "pays for closing plant early"),
    )
    parts = [f"{money(amount, currency)} {use}" for amount, use in uses if amount]
    return f"{text} Of the total, {', and '.join(parts)}." if parts else text


def running_text(yearly: YearlyMoney, currency: str) -> str:
    net = ", net of export revenue," if yearly.running_parts["exports"].any() else ""
    course = _course(yearly, yearly.running, currency)
    return f"The yearly running cost{net} {course}." if course else ""


def per_mwh_text(yearly: YearlyMoney, currency: str) -> str:
    course = _course(yearly, yearly.per_mwh, currency)
    return f"The cost per MWh {course}." if course else "No energy is served."


def _course(yearly: YearlyMoney, amounts: np.ndarray, currency: str) -> str:
    """Over the years in which energy is served: its ends, and its peak if that lies between."""
    served = ~np.isnan(yearly.per_mwh)
    if not served.any():
        return ""
    years, amounts = np.array(yearly.years)[served], amounts[served]
    first, last, most = (money(a, currency) for a in (amounts[0], amounts[-1], amounts.max()))
    if len(years) == 1:
        return f"is {first} in {years[0]}"
    if first == last == most == money(amounts.min(), currency):
        return f"stays at {first}"
    if first == last:
        text = f"is {first} in both {years[0]} and {years[-1]}"
    else:
        verb = "rises" if amounts[-1] > amounts[0] else "falls"
        text = f"{verb} from {first} in {years[0]} to {last} in {years[-1]}"
    if most not in (first, last):
        text += f", with a peak of {most} in {years[amounts.argmax()]}"
    return text


def spending_chart(yearly: YearlyMoney, currency: str) -> go.Figure:
    scale, unit = money_scale(np.abs(yearly.capital + yearly.running).max(), currency)
    bars = [(COST_TITLES[part], COLOURS[part], each) for part, each in yearly.running_parts.items()]
    bars += [
        ("Capital: new plant", COLOURS["investment"], yearly.new_plant),
        ("Capital: rebuilds", COLOURS["salvage"], yearly.rebuilds),
        ("Closing early", MUTED, yearly.closures),
    ]
    return _stacked(f"Not discounted ({unit})", yearly.years, bars, scale, currency)


def per_mwh_chart(yearly: YearlyMoney, currency: str) -> go.Figure:
    titles = COST_TITLES | {"investment": "Paying off new plants"}
    bars = [(titles[part], COLOURS[part], each) for part, each in yearly.per_mwh_parts.items()]
    return _stacked(f"Not discounted ({currency}/MWh)", yearly.years, bars, 1, currency)


def _stacked(
    title: str,
    years: list[int],
    bars: Iterable[tuple[str, str, np.ndarray]],
    scale: float,
    currency: str,
) -> go.Figure:
    figure = base_chart(title)
    for name, colour, by_year in bars:
        if (amounts := np.nan_to_num(by_year)).any():
            figure.add_bar(
                x=years,
                y=(amounts / scale).tolist(),
                name=name,
                marker_color=colour,
                hovertext=[chart_text(money(amount, currency)) for amount in amounts],
                hoverinfo="x+name+text",
            )
    gap = max(0.2, 1 - 0.18 * len(years))
    return figure.update_layout(hovermode="x unified", showlegend=True, bargap=gap)


def _table(yearly: YearlyMoney, currency: str) -> Table:
    columns = {"New plant": yearly.new_plant}
    others = {"Rebuilds": yearly.rebuilds, "Closing early": yearly.closures}
    columns |= {title: amounts for title, amounts in others.items() if amounts.any()}
    columns |= {"Running cost": yearly.running, "Spending": yearly.capital + yearly.running}
    amounts = np.column_stack([*columns.values()])
    scale, unit = money_scale(np.abs(amounts).max() / 30, currency)

    def cells(row: np.ndarray) -> list[str]:
        return [f"{amount / scale:z,.1f}".replace("-", "−") for amount in row]

    rows = [
        [str(year), *cells(row), "–" if np.isnan(price) else money(price, currency)]
        for year, row, price in zip(yearly.years, amounts, yearly.per_mwh, strict=True)
    ]
    return Table(
        f"Year by year ({unit}, not discounted)",
        ["Year", *columns, "Cost per MWh"],
        [*rows, ["All", *cells(amounts.sum(axis=0)), ""]],
        ends_with_total=True,
    )
