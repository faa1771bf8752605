"""Differences in cost and in plans, in plain words."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

from gep.case import Case
from gep.case.problems import listed
from gep.case.wording import counted, number
from gep.report.words import gap_text, money
from gep.solvers import Result
from gep.studies.differences import CostDifference, UnitChange

TOO_CLOSE = "too close to call"
_MOST_YEARS = 4


def percent(difference: CostDifference) -> str:
    """Its size, such as "2.4%"."""
    return "" if difference.pct is None else f"{number(abs(difference.pct), 2)}%"


def amount(difference: CostDifference, currency: str) -> str:
    """Such as "$1.23 billion", or "about $1.2 billion" where gaps leave it open."""
    if difference.is_exact:
        return money(abs(difference.amount), currency)
    rough = money(float(f"{abs(difference.amount):.2g}"), currency)
    return "about " + re.sub(r"(\.\d)0\b", r"\1", rough.replace(".00", ""))


def size(difference: CostDifference, currency: str) -> str:
    """Such as "$1.20 billion (4.1%)"."""
    text, share = amount(difference, currency), percent(difference)
    return f"{text} ({share})" if share else text


def more_or_less(difference: CostDifference, currency: str) -> str:
    """Completes "It costs … the baseline"."""
    if not difference.is_proven:
        return "the same, as far as the search can tell, as"
    if not difference.amount:
        return "the same as"
    return f"{size(difference, currency)} {'more' if difference.amount > 0 else 'less'} than"


def signed(difference: CostDifference, currency: str) -> str:
    """For a table or a bar: "+$1.20 billion (4.1%)"."""
    if not difference.is_proven:
        return TOO_CLOSE
    if not difference.amount:
        return "no change"
    text = size(difference, currency).removeprefix("about ")
    return f"{'' if difference.is_exact else '≈ '}{'+' if difference.amount > 0 else '−'}{text}"


def why_no_cost(result: Result | None) -> str:
    if result is None:
        return "not run"
    return "no plan exists" if result.status == "infeasible" else "no plan found"


def outcome(result: Result | None, difference: CostDifference | None, currency: str) -> str:
    return signed(difference, currency) if difference else why_no_cost(result)


def total_cost(result: Result | None, currency: str) -> str:
    cost = result.total_cost if result else None
    return why_no_cost(result) if cost is None else money(cost, currency)


def stages(case: Case, years: Sequence[int]) -> str:
    """Such as "in 2030 and 2035", or "in 9 of 12 stages"."""
    if len(years) > _MOST_YEARS:
        return f"in {len(years)} of {len(case.years)} stages"
    return f"in {listed(years)}" if years else "never"


def units(builds: Mapping[str, int]) -> str:
    """Such as "2 × Coal, 1 × Oil"."""
    return ", ".join(f"{n}\u00a0×\u00a0{name}" for name, n in builds.items() if n) or "nothing"


def unit_change(change: UnitChange) -> str:
    what = counted(change.units, f"{change.candidate} unit")
    one = change.units == 1
    if change.was is None:
        return f"{what} {'appears' if one else 'appear'} in {change.now}"
    if change.now is None:
        return f"{what} of {change.was} {'goes' if one else 'go'}"
    return f"{what} {'moves' if one else 'move'} from {change.was} to {change.now}"


def unit_changes(changes: Sequence[UnitChange], most: int = 3) -> str:
    """The earliest, and how many more there are."""
    named = list(map(unit_change, changes))
    if len(named) > most + 1:
        return f"{', '.join(named[:most])}, with {len(named) - most} later changes"
    return listed(named) or "none"


def net_changes(changes: Iterable[UnitChange]) -> str:
    """The units built in all, such as "2 more Coal and 1 fewer Oil"; empty if only dates move."""
    net: dict[str, int] = {}
    for change in changes:
        gained = (change.was is None) - (change.now is None)
        net[change.candidate] = net.get(change.candidate, 0) + gained * change.units
    ordered = sorted(net.items(), key=lambda item: -item[1])
    return listed(f"{abs(n)} {'more' if n > 0 else 'fewer'} {name}" for name, n in ordered if n)


def caveats(results: Iterable[Result | None]) -> list[str]:
    """Notes on a study's runs: those that were stopped, and how far from proven the rest are."""
    runs, notes = list(results), []
    if stopped := runs.count(None):
        notes.append(f"The study was stopped with {counted(stopped, 'run')} left to do.")
    gaps = [math.inf if r.gap_pct is None else r.gap_pct for r in runs if r and r.evaluation]
    if 0 < (widest := max(gaps, default=0)) < math.inf:
        notes.append(
            f"This case is too large to prove each plan the cheapest: they are within "
            f"{gap_text(widest)} of it. A difference that such gaps could explain is {TOO_CLOSE}."
        )
    elif widest:
        notes.append(f"Some runs ended without a proven gap, so their differences are {TOO_CLOSE}.")
    return notes
