"""The regret table, and the decisions that it favours."""

from string import ascii_uppercase

import numpy as np

from gep.case import Case
from gep.case.problems import listed
from gep.case.wording import counted, number
from gep.report.blocks import Section, Table
from gep.report.studies import phrases
from gep.report.words import money, money_scale
from gep.studies.futures import Future
from gep.studies.levers import find_lever
from gep.studies.regret import Regrets

_MOST_COLUMNS = 5  # with more futures, each gets a row instead


def regret_section(case: Case, table: Regrets) -> Section:
    title, notes = "If the future differs", []
    if not table.decisions:
        return Section(title, "No plan was found in any of these futures.")
    if table.planless:
        names = listed(_future(case, future) for future in table.planless[:3])
        more = f" and {len(table.planless) - 3} more" * (len(table.planless) > 3)
        notes.append(f"Set aside, because no decision has a plan there: {names}{more}.")
    if len(table.futures) <= _MOST_COLUMNS:
        notes += [f"{_future(case, future)}." for future in table.futures]
    if table.is_complete:
        notes.append(
            f"Every possible decision for {case.years[0]} was weighed: {table.considered:,} have a "
            "plan in some future. The table shows the leading ones."
        )
    else:
        notes.append(
            "This case is too large to weigh every decision, so the baseline's and the futures' "
            "own were tried. A regret that the gaps could explain is shown as ≈ 0."
        )
    notes.append(
        "Regret is what a decision costs above the best one for that future. Later stages are "
        "planned anew, as if the future were known by then."
    )
    blocks = [_decisions_table(case, table)]
    if len(table.futures) > _MOST_COLUMNS:
        blocks.append(_futures_table(case, table))
    return Section(title, _finding(case, table), blocks, notes=notes)


def _finding(case: Case, table: Regrets) -> str:
    currency, year = case.settings.currency, case.years[0]
    cheapest, safest = table.lowest_expected, table.lowest_regret
    failures = np.isinf(table.costs).sum(axis=1)

    def named(row: int) -> str:
        return f"{ascii_uppercase[row]} ({phrases.units(table.decisions[row])})"

    def doubt(rivals: list[int]) -> str:
        letters = listed(ascii_uppercase[row] for row in rivals)
        return f" Against {letters} it is {phrases.TOO_CLOSE}." if rivals else ""

    if cheapest is None or safest is None:
        row, tried = int(failures.argmin()), "" if table.is_complete else " that was tried"
        text = (
            f"No decision for {year}{tried} has a plan in every future. Decision {named(row)} "
            f"comes closest, with {len(table.futures) - failures[row]} of {len(table.futures)}. "
            "Limits such as a maximum reserve may be too narrow for futures this far apart."
        )
    elif len(table.decisions) == 1 and not table.is_complete:
        cost = money(table.expected_costs[0], currency)
        text = (
            f"In every future, the best plan found starts with decision {named(0)} in {year}. "
            f"Its expected cost is {cost}."
        )
    else:
        cost = money(table.expected_costs[cheapest], currency)
        regret = money(table.worst_regrets[safest], currency)
        if not table.is_complete and (table.regrets[safest] <= table.gaps[safest]).all():
            regret = "too small to tell from the gaps"
        text = f"For {year}, decision {named(cheapest)} has the lowest expected cost, {cost}."
        text += doubt(table.expected_rivals)
        if safest != cheapest:
            text += f" Decision {named(safest)} has the lowest worst regret, {regret}."
        elif table.is_complete and not table.worst_regrets[safest]:
            text += " It is the best in every future, so it has no regret."
        else:
            text += f" It also has the lowest worst regret, {regret}."
        text += (
            doubt(table.regret_rivals) if table.worst_regrets[safest] or safest != cheapest else ""
        )
    own = table.baseline
    if own is not None and failures[own]:
        found = "has no plan" if np.isinf(table.bounds[own]).any() else "found no plan"
        text += f" The baseline's decision {found} in {counted(failures[own], 'future')}."
    elif own is not None and own in (cheapest, safest):
        text += f" {ascii_uppercase[own]} is the baseline's own decision."
    elif own is not None and cheapest is not None and own not in table.expected_rivals:
        extra = money(table.expected_costs[own] - table.expected_costs[cheapest], currency)
        text += f" The baseline's decision is expected to cost {extra} more than the cheapest."
    if table.planless:
        text += f" In {counted(len(table.planless), 'future')} no decision has a plan at all."
    return text


def _decisions_table(case: Case, table: Regrets) -> Table:
    currency, few = case.settings.currency, len(table.futures) <= _MOST_COLUMNS
    cells, unit = _regret_cells(table, currency)
    header = ["", f"Built in {case.years[0]}"]
    if few:
        weighted = zip(table.futures, table.weights, strict=True)
        header += [f"{future.name} ({weight:.0%})" for future, weight in weighted]
    rows = []
    for row, decision in enumerate(table.decisions):
        failing = int(np.isinf(table.costs[row]).sum())
        worst = cells[row][int(table.regrets[row].argmax())]
        marks = ["★ " * (row == best) for best in (table.lowest_regret, table.lowest_expected)]
        rows.append(
            [
                ascii_uppercase[row],
                phrases.units(decision) + " (baseline)" * (row == table.baseline),
                *(cells[row] if few else ()),
                f"no plan in {failing}" if failing else marks[0] + worst,
                "–" if failing else marks[1] + money(table.expected_costs[row], currency),
            ]
        )
    header += ["Worst regret", "Expected cost"]
    return Table(f"Regret ({unit})", header, rows, "★ marks the lowest.", word_columns=2)


def _futures_table(case: Case, table: Regrets) -> Table:
    cells, unit = _regret_cells(table, case.settings.currency)
    rows = [
        [_future(case, future), *(row[column] for row in cells)]
        for column, future in enumerate(table.futures)
    ]
    header = ["Future", *ascii_uppercase[: len(cells)]]
    return Table(f"Regret of each decision, by future ({unit})", header, rows)


def _regret_cells(table: Regrets, currency: str) -> tuple[list[list[str]], str]:
    regrets = table.regrets
    scale, unit = money_scale(regrets[np.isfinite(regrets)].max(initial=0), currency)

    def cell(regret: float, gap: float, bound: float) -> str:
        if regret == np.inf:
            return "no plan" if bound == np.inf else "none found"
        if gap and regret <= gap:
            return "≈ 0"
        return number(regret / scale)

    rows = zip(regrets, table.gaps, table.bounds, strict=True)
    return [list(map(cell, *row)) for row in rows], unit


def _future(case: Case, future: Future) -> str:
    levers = ((find_lever(case, key), value) for key, value in future.values.items())
    parts = (f"{x.title} {'as now' if value == x.base else x.text(value)}" for x, value in levers)
    return f"{future.name} ({', '.join(parts)})"
