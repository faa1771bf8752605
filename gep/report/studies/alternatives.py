"""Plans that are nearly as good."""

from collections.abc import Sequence

import plotly.graph_objects as go

from gep.case import Case
from gep.case.problems import listed
from gep.case.wording import counted
from gep.report.blocks import Chart, Section, Table
from gep.report.studies import phrases
from gep.report.studies.charts import CHEAPER, difference_bars, new_capacity, row_chart
from gep.report.style import INK, MUTED, chart_label, chart_text
from gep.solvers import Result
from gep.studies.alternatives import MARGIN_PCT, BuildRange, RunnerUp, Without


def runners_up_section(case: Case, plans: Sequence[RunnerUp]) -> Section:
    title, currency = "Next-cheapest plans", case.settings.currency
    if not plans:
        return Section(title, "No other plan meets every limit.")
    second = plans[0]
    lead = (
        f"The next-cheapest plan costs {phrases.more_or_less(second.extra, currency)} the best: "
        f"{phrases.unit_changes(second.changes)}."
    )
    if len(plans) > 1 and case.years[1:]:
        starts = min(plan.changes[0].year for plan in plans)
        alike = sum(plan.changes[0].year > case.years[0] for plan in plans)
        if starts > case.years[0]:
            lead += f" All {len(plans)} runners-up agree with the best plan before {starts}."
        else:
            start = "start" if alike > 1 else "starts"
            lead += f" {alike or 'None'} of the {len(plans)} runners-up {start} as the best does."
    rows = [
        [
            str(rank),
            phrases.unit_changes(plan.changes, 6),
            phrases.signed(plan.extra, currency).replace(" ", "\u00a0"),  # keeps to one line
        ]
        for rank, plan in enumerate(plans, 2)
    ]
    header = ["Rank", "How it differs from the best plan", "Extra cost"]
    return Section(title, lead, [Table("In order of cost", header, rows, word_columns=3)])


def without_section(case: Case, best: Result, found: Sequence[Without]) -> Section:
    title, currency = "Doing without a technology", case.settings.currency
    if not found or best.evaluation is None:
        return Section(title, "The plan builds nothing, so there is nothing to do without.")
    rows = [(f"Without {each.technology}", each.result, each.extra) for each in found]
    plans = [(phrases.best_plan(best).capitalize(), case, best.evaluation)]
    plans += [(row[0], case, row[1].evaluation) for row in rows if row[1] and row[1].evaluation]
    blocks: list[Chart | Table] = []
    if len(plans) > 1:
        blocks.append(Chart("What it costs", difference_bars(rows, "Extra cost", currency)))
        blocks.append(Chart("What is built instead", new_capacity(plans)))
    if failures := [
        [label, str(result.violations[0].year)]
        for label, result, _ in rows
        if result
        and (result.status, result.method) == ("infeasible", "exact")
        and result.violations
    ]:
        hint = "Switch one off on the What if page to see which limits conflict."
        blocks.append(
            Table("No plan exists", ["Choice", "First year that fails"], failures, hint, 2)
        )
    notes = phrases.caveats([best, *(each.result for each in found)])
    return Section(title, _without_finding(found, currency), blocks, notes=notes)


def _without_finding(found: Sequence[Without], currency: str) -> str:
    sentences = []
    priced = [(each.technology, each.extra) for each in found if each.extra]
    for name, extra in dict(priced[:1] + priced[-1:]).items():
        more = phrases.more_or_less(extra, currency)
        sentences.append(f"The cheapest plan without {name} costs {more} the best.")
    for status, words in (
        ("infeasible", "meets every limit"),
        ("unknown", "was found in time"),
    ):
        if names := [
            each.technology for each in found if each.result and each.result.status == status
        ]:
            sentences.append(f"No plan {words} without {listed(names, 'or')}.")
    return " ".join(sentences) or "No run has finished."


def ranges_section(
    case: Case, ranges: Sequence[BuildRange], margin_pct: float = MARGIN_PCT
) -> Section:
    title, year = "Room for choice in the first stage", case.years[0]
    if not ranges:
        return Section(title, f"Nothing can be built in {year}, so there is no choice to make.")
    exact = all(extra.is_exact for each in ranges for extra in each.extra.values())
    is_whole = exact and all(each.is_proven for each in ranges)
    least = "the least cost" if exact else "the best one"
    within = f"{'' if is_whole else 'found '}within {margin_pct:g}% of {least}"
    if free := [f"{r.fewest} to {r.most} {r.candidate}" for r in ranges if r.fewest < r.most]:
        lead = f"Plans {within} build {listed(free)} units in {year}."
        if firm := {r.candidate: r.best for r in ranges if r.fewest == r.most and r.best}:
            lead += f" All of them build {phrases.units(firm)}."
    else:
        builds = phrases.units({each.candidate: each.best for each in ranges})
        lead = f"Every plan {within} starts the same way in {year}: {builds}."
    note = (
        f"Each mark is the {'cheapest plan' if exact else 'best plan found'} with that many units, "
        "all else planned anew. The ranges hold one at a time, not together."
    )
    if is_whole:
        note += " A missing mark has no plan within the margin."
    elif not exact:
        note += " A mark without a figure is not proven to be dearer."
    notes = []
    if doubtful := [each.candidate for each in ranges if not each.is_proven]:
        notes.append(f"The range may be wider for {listed(doubtful)}.")
    figure = _range_chart(case, ranges, margin_pct, "Least-cost plan" if exact else "Best found")
    return Section(title, lead, [Chart("Extra cost by choice", figure, note, True)], notes=notes)


def _range_chart(
    case: Case, ranges: Sequence[BuildRange], margin_pct: float, best: str
) -> go.Figure:
    labels = [chart_label(each.candidate) for each in ranges]
    figure = row_chart(labels, f"Units built in {case.years[0]}", row_height=50)
    styles = {
        best: {"color": INK, "size": 16, "symbol": "diamond"},
        f"Within {margin_pct:g}%": {"color": CHEAPER, "size": 14},
        "Dearer": {"color": MUTED, "size": 9, "symbol": "circle-open"},
    }
    marks = [
        (0 if units == each.best else 1 if units in each.within else 2, level, units, extra)
        for level, each in enumerate(ranges)
        for units, extra in each.extra.items()
    ]
    most = max(units for _, _, units, _ in marks)
    for kind, (name, marker) in enumerate(styles.items()):
        these = [mark[1:] for mark in marks if mark[0] == kind]
        shares = [
            f"+{phrases.percent(d)}" if d.is_proven and d.amount > 0 else "" for *_, d in these
        ]
        figure.add_scatter(
            x=[units for _, units, _ in these],
            y=[level for level, _, _ in these],
            name=chart_text(name),
            mode="markers+text" if most <= 16 else "markers",
            marker=marker,
            text=list(map(chart_text, shares)),
            textposition="top center",
            cliponaxis=False,
            hovertext=[
                chart_text(f"{counted(units, 'unit')}: {phrases.signed(d, case.settings.currency)}")
                for _, units, d in these
            ],
            hoverinfo="text",
        )
    axis = {"range": (-0.5, most + 0.5), "dtick": max(most // 16, 1), "zeroline": False}
    return figure.update_layout(xaxis=axis | {"showgrid": False}, yaxis_showgrid=True)
