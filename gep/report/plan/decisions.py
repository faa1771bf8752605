"""What a board must decide now, and what it can leave for later."""

from collections import Counter

from gep.case import Case
from gep.case.wording import number
from gep.model import Evaluation
from gep.report.blocks import Table
from gep.report.plan.finance import Order, orders
from gep.report.words import builds_text, money

_LONGEST = 95  # characters of builds, in a sentence that has more to say


def first_orders(case: Case, plan: Evaluation) -> tuple[list[Order], list[Order]]:
    """Those placed before the next stage begins, counted from the earliest; and the rest."""
    every = orders(case, plan)
    earliest = max([case.years[0], *(order.year for order in every[:1])])
    later = next((year for year in case.years if year > earliest), case.end_year)
    return [o for o in every if o.year < later], [o for o in every if o.year >= later]


def decision_text(case: Case, plan: Evaluation) -> str:
    now, _ = first_orders(case, plan)
    if not now:
        return f"There is nothing to approve: the plan builds nothing up to {case.end_year - 1}."
    capital = money(sum(order.capital for order in now), case.settings.currency)
    builds = f"{_builds(case, now)}, at {capital} of capital"
    if now[0].year > case.years[0]:
        return f"No capital is needed before {now[0].year}. Then approve {builds}."
    return f"Approve {builds}."


def later_text(case: Case, plan: Evaluation) -> str:
    now, later = first_orders(case, plan)
    if not later:
        return "The plan builds nothing after these." if now else ""
    capital = money(sum(order.capital for order in later), case.settings.currency)
    following = _builds(case, [order for order in later if order.year == later[0].year])
    return (
        f"Later builds take {capital} more, starting with {following} in {later[0].year}. Plan "
        "again in time to order them."
    )


def _builds(case: Case, these: list[Order]) -> str:
    units = sum((Counter({order.plant.name: order.units}) for order in these), Counter[str]())
    return builds_text(case, units, _LONGEST)


def decisions_table(case: Case, plan: Evaluation) -> Table | None:
    now, currency = first_orders(case, plan)[0], case.settings.currency
    rows = [
        [
            order.plant.name,
            str(order.service_year),
            f"{order.units:,}",
            number(order.units * order.plant.unit_mw),
            money(order.capital, currency),
        ]
        for order in sorted(now, key=lambda order: -order.capital)
    ]
    header = ["Project", "In service", "Units", "MW", "Capital, not discounted"]
    return Table("Decisions to take now", header, rows) if rows else None
