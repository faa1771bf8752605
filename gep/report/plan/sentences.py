"""What a plan's figures say, a sentence or two for each subject."""

import math

from gep.case import Case
from gep.case.problems import listed
from gep.case.wording import counted, number
from gep.model import Evaluation, evaluate
from gep.report.plan.measures import average_cost, by_fuel, changes, curtailed_pct, served_mwh
from gep.report.plan.plan_charts import most_hours_short
from gep.report.words import builds_text, hours_short, money, share_text

_NOTABLE_SHARE = 0.05  # of the running cost: with more unserved energy, that name would mislead


def need(case: Case, plan: Evaluation) -> str:
    first, last = plan.stages[0], plan.stages[-1]
    if number(first.peak_mw) == number(last.peak_mw):
        text = f"Peak demand is {number(last.peak_mw)} MW in {last.year}"
    else:
        verb = "grows" if last.peak_mw > first.peak_mw else "falls"
        text = (
            f"Peak demand {verb} from {number(first.peak_mw)} MW in {first.year} to "
            f"{number(last.peak_mw)} MW in {last.year}"
        )
    retired = sum(change.mw for change in changes(case, plan) if change.event == "retirement")
    return f"{text}, and {number(retired)} MW of plants retire." if retired else f"{text}."


def without_building(case: Case) -> str:
    idle = evaluate(case)
    if not any(stage.capacity_mw for stage in idle.stages):
        return "No existing plant is in service, so any supply must come from new units."
    margin = max(case.settings.reserve_min_pct or 0, 0)
    short = [stage for stage in idle.stages if stage.reserve_pct < margin - 1e-9]
    goal = f"the peak and its {margin:g}% reserve" if margin else "the peak"
    if not short:
        return f"The existing plants have the firm capacity to cover {goal} throughout."
    missing = {s.year: s.peak_mw * (1 + margin / 100) - s.firm_mw for s in short}
    first, worst = short[0].year, max(missing, key=missing.__getitem__)
    lack = f"{number(missing[first])} MW short of {goal} in {first}"
    text = f"Without new plants, firm capacity is {lack}"
    return f"{text}." if worst == first else f"{text}, and {number(missing[worst])} MW by {worst}."


def first_step(plan: Evaluation) -> str:
    stage = next((stage for stage in plan.stages if any(stage.builds.values())), None)
    if stage is None:
        return "The plan builds no new units."
    return f"The first step is {builds_text(plan, stage.builds)}, in service in {stage.year}."


def energy_mix(case: Case, plan: Evaluation) -> str:
    """In the first and the last stage, as shares of generation: stores lose some of it."""
    fuels = by_fuel(case, (stage.energy_mwh for stage in plan.stages))
    ends = sorted({0, len(case.years) - 1})
    leaders: dict[str, list[str]] = {}
    for index in ends:
        made = {fuel: mwh[index] for fuel, mwh in fuels.items() if mwh[index] > 1e-6}
        if most := max(made.values(), default=0):
            level = [fuel for fuel, mwh in made.items() if math.isclose(mwh, most)]
            name = level[0] if len(level) == 1 else f"a tie of {counted(len(level), 'fuel')}"
            share = share_text(100 * most / sum(made.values())) + " each" * (len(level) > 1)
            leaders.setdefault(name, []).append(f"{share} in {case.years[index]}")
    sources = [f"{fuel} ({listed(shares)})" for fuel, shares in leaders.items()]
    if len(sources) > 1:
        return "The largest source of energy changes from {} to {}.".format(*sources)
    if sources:
        return f"The largest source of energy is {sources[0]}."
    return f"No energy is served in {listed((case.years[index] for index in ends), 'or')}."


def cost(case: Case, plan: Evaluation) -> str:
    currency, price = case.settings.currency, average_cost(case, plan)
    total = money(plan.total_cost, currency)
    text = f"The plan costs {total} over {counted(case.end_year - case.years[0], 'year')}"
    return f"{text}." if price is None else f"{text}, or {money(price, currency)} per MWh."


def cost_split(case: Case, plan: Evaluation) -> str:
    costs, currency = plan.costs, case.settings.currency
    building = costs.investment - costs.salvage
    running = money(costs.total - building, currency)
    basis = f"discounted to {case.settings.base_year} at {case.settings.discount_rate_pct:g}%"
    if not costs.investment:
        text = f"All of it is the cost of running the system, {basis}."
    elif building < 0:
        text = (
            f"New plants are credited at the end with {money(-building, currency)} more than they "
            f"cost, and running the system takes {running}, both {basis}."
        )
    else:
        text = (
            f"New plants take {money(building, currency)}, net of their value at the end, and "
            f"running the system {running}, both {basis}."
        )
    if costs.unserved > _NOTABLE_SHARE * abs(costs.total - building):
        text += f" That counts {money(costs.unserved, currency)} for energy that is not served."
    return text


def risk(plan: Evaluation) -> str:
    worst = max(plan.stages, key=lambda stage: stage.lole_hours)
    if worst.lole_hours < 1 / 60:
        return "Supply is expected to fall short for less than a minute a year."
    return (
        f"Supply is expected to fall short for {hours_short(worst.lole_hours)} in the worst "
        f"year, {worst.year}."
    )


def risk_in_context(case: Case, plan: Evaluation) -> str:
    served = min(served_mwh(stage) / stage.demand_mwh for stage in plan.stages)
    met = f"at least {int(served * 1e5) / 1e3:g}% of the energy demanded is expected to be served"
    if (limit := most_hours_short(case)) is None:
        return f"The case sets no limit on this. In every year, {met}."
    return f"The limit is {counted(limit, 'hour')}. In every year, {met}."


def emissions(plan: Evaluation) -> str:
    """Empty if the plan has neither CO₂ nor renewables."""
    first, last = plan.stages[0], plan.stages[-1]

    def course(subject: str, start: str, end: str) -> str:
        if start == end:
            return f"{subject} is {end} in {last.year}."
        return f"{subject} goes from {start} in {first.year} to {end} in {last.year}."

    parts = []
    if any(stage.co2_t for stage in plan.stages):
        parts.append(course("Yearly CO₂", *(f"{number(s.co2_t / 1e3)} kt" for s in (first, last))))
    if any(stage.renewable_pct > 1e-6 for stage in plan.stages):
        shares = (share_text(stage.renewable_pct) for stage in (first, last))
        parts.append(course("The renewable share", *shares))
    worst = max(plan.stages, key=curtailed_pct)
    if (lost := curtailed_pct(worst)) >= 0.05:
        parts.append(f"Up to {lost:.1f}% of wind and solar output is curtailed, in {worst.year}.")
    return " ".join(parts)
