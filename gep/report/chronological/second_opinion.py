"""One plan's figures under both operations."""

from gep.case.problems import listed
from gep.model import Evaluation
from gep.model.weak_spots import with_why_shed
from gep.report.words import hours_short, money

_MOST_NAMED = 3


def both_figures(simple: Evaluation, hourly: Evaluation, currency: str) -> str:
    """`simple` is costed by probabilistic operation, and `hourly` by chronological."""
    costs = (money(plan.total_cost, currency) for plan in (hourly, simple))
    short = (hours_short(max(s.lole_hours for s in plan.stages)) for plan in (hourly, simple))
    text = (
        "Run hour by hour, this plan costs {} (against {}) and is short for {} in its worst "
        "year (against {})."
    ).format(*costs, *short)
    text = with_why_shed(text, hourly)
    broken = dict.fromkeys(c.title for stage in hourly.stages for c in stage.checks if c.broken)
    if broken:
        return f"{text} It then breaks: {listed(list(broken)[:_MOST_NAMED])}."
    return f"{text} Another plan may do better."
