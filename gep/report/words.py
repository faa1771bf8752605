"""Amounts, results and terms in plain words. Everything here is plain text, not markup."""

from collections.abc import Callable
from typing import NamedTuple

from gep.case.problems import listed
from gep.case.wording import counted, number, rounded_up
from gep.model import Evaluation
from gep.solvers import Result

Rounding = Callable[[float, int], float]  # of a figure, to so many decimals

_SCALES = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))
_MOST_NAMED = 5
LONGEST_LIST = 130  # characters, in a sentence that must fit on a slide

GLOSSARY = {
    "Stage": "A run of years with one fleet and one level of demand. New units start with it.",
    "Present value": "Future money, discounted to the start of the base year.",
    "Salvage": "A credit for the life that new plants have left when the study ends.",
    "Average cost": "The total cost divided by the energy served, both discounted. It leaves out "
    "what the existing plants cost to build.",
    "Firm capacity": "Capacity that counts toward the reserve: each plant's megawatts times its "
    "capacity credit.",
    "Reserve": "How far firm capacity lies above peak demand, as a share of the peak.",
    "LOLP": "Loss-of-load probability: the share of hours in which supply is expected to fall "
    "short of demand, given that plants break down at random.",
    "LOLE": "Loss-of-load expectation: the hours a year in which supply is expected to fall short.",
    "EENS": "Expected energy not served: the demand that goes unmet in an average year.",
    "Capacity factor": "What a plant generates, as a share of running at full power all year.",
    "Curtailment": "Wind and solar output that is thrown away because nothing can use it.",
    "Renewable share": "The part of the energy served that does not come from fossil or nuclear "
    "plants.",
    "ELCC": "Effective load-carrying capability: the extra demand that one more unit lets the "
    "system carry at the same risk of shortage, as a share of the unit's size.",
    "Lower bound": "A cost that no plan within the limits can beat, by mathematical proof.",
}

BENCHMARK_NOTE = (
    "This case uses benchmark accounting, which is only for comparison with the literature. It "
    "discounts running costs by a year too little, and its salvage credit can exceed the price of "
    "a plant built late, which is why the published 24-year case ends with six reactors."
)


def money(
    amount: float, currency: str = "$", in_full: bool = False, rounded: Rounding = round
) -> str:
    """Such as "$28.94 billion", "EUR 3.10 million" or "$54.20".

    A lower bound must be `rounded_down`, and an upper bound `rounded_up`.
    """
    large = (each for each in _SCALES if abs(amount) >= each[0] * 0.999995 and not in_full)
    scale, word = next(large, (1, ""))
    decimals = 2 if word or abs(amount) < 1000 else 0
    shown = rounded(float(amount) / scale, decimals)
    prefix = "−" * (shown < 0) + currency + " " * currency[-1:].isalpha()
    return f"{prefix}{abs(shown):,.{decimals if shown else 0}f} {word}".rstrip()


def money_scale(largest: float, currency: str = "$") -> tuple[float, str]:
    """What to divide amounts by on an axis or in a table, and that unit: (1e9, "$ billion")."""
    scales = (*_SCALES, (1e3, "thousand"))
    return next(((s, f"{currency} {word}") for s, word in scales if largest >= s), (1, currency))


def hours_short(lole_hours: float) -> str:
    if 1e-9 < lole_hours < 0.005:
        return "under 0.01 hours"
    return counted(lole_hours if lole_hours >= 1 else round(lole_hours, 2), "hour")


def share_text(pct: float) -> str:
    """Such as "42%". Only none is 0%, and only all is 100%."""
    if 1e-6 < pct <= 0.5:
        return "under 1%"
    return "over 99%" if 99.5 <= pct < 100 - 1e-6 else f"{pct:z.0f}%"


def built_mw(plan: Evaluation) -> dict[str, float]:
    """New capacity by candidate, largest first, without those that are never built."""
    last = plan.stages[-1]
    built = {name: last.installed_mw[name] for name in last.builds if last.installed_mw[name]}
    return dict(sorted(built.items(), key=lambda item: -item[1]))


def _capacities(mw_by_name: dict[str, float]) -> str:
    """Such as "900 MW of Coal and 200 MW of Oil". What would make it too long is summed."""
    parts = list(mw_by_name.items())
    for named in range(min(len(parts), _MOST_NAMED), 0, -1):
        phrases = [f"{number(mw)} MW of {name}" for name, mw in parts[:named]]
        if rest := [mw for _, mw in parts[named:]]:
            phrases.append(f"{number(sum(rest))} MW of {counted(len(rest), 'other kind')}")
        if len(rest) != 1 and len(listed(phrases)) <= LONGEST_LIST:
            return listed(phrases)
    return f"{number(sum(mw_by_name.values()))} MW of {counted(len(parts), 'kind')} of plant"


def headline(plan: Evaluation, currency: str) -> str:
    """One sentence: what to build, and what it costs."""
    cost = money(plan.total_cost, currency)
    years = [stage.year for stage in plan.stages if any(stage.builds.values())]
    if not years:
        return f"Build nothing, for a total cost of {cost}."
    when = f"{'by' if len(years) > 1 else 'in'} {years[-1]}"
    return f"Build {_capacities(built_mw(plan))} {when}, for a total cost of {cost}."


def paper_comparison(cost: float, paper_cost: float) -> str:
    """Our cost beside the best in the 2013 paper, which prints five digits."""
    paper = f"The best plan in the 2013 paper costs ${paper_cost / 1e9:.3f} billion"
    ours = f"${cost / 1e9:.3f} billion"
    if abs(cost - paper_cost) <= 5e5:
        return f"{paper}; this plan matches it, at {ours}."
    side = "less" if cost < paper_cost else "more"
    return (
        f"{paper}; this one costs {ours}, or ${abs(cost - paper_cost) / 1e6:,.0f} million {side}."
    )


def gap_text(gap_pct: float) -> str:
    """A proven gap, such as "0.4%". It is a promise, so it is rounded up."""
    decimals = 3 if gap_pct < 0.01 else 2 if gap_pct < 1 else 1
    return f"{max(rounded_up(gap_pct, decimals), 0.001):,.10g}%"


def causes(result: Result) -> list[str]:
    """Why there is no plan. The limits of a conflict share one message."""
    return [*dict.fromkeys(violation.message for violation in result.violations), *result.notes]


class Certainty(NamedTuple):
    label: str  # two or three words
    sentence: str


def certainty(result: Result) -> Certainty:
    """How sure it is that a result's plan is the cheapest."""
    plan = result.evaluation
    if plan is None:
        if result.status == "infeasible":
            return Certainty("No plan", "It is proven that no plan meets every limit.")
        return Certainty("No plan yet", "The search ended with neither a plan nor a proof.")
    if not plan.feasible:
        return Certainty("Breaks limits", "This plan does not meet every limit.")
    if result.status == "optimal":
        return Certainty(
            "Proven optimal", "This plan is proven to be the cheapest that meets every limit."
        )
    if result.gap_pct is not None:
        gap = gap_text(result.gap_pct)
        return Certainty(
            f"Within {gap}",
            f"This plan meets every limit and is at most {gap} above the cheapest possible plan.",
        )
    return Certainty("Not proven", "This plan meets every limit, but a cheaper one may exist.")
