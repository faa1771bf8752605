"""A plan in plain words."""

from gep.model import Evaluation


def money(amount: float, currency: str = "$") -> str:
    sign = "−" if amount < 0 else ""
    for size, word in ((1e12, "trillion"), (1e9, "billion"), (1e6, "million")):
        if abs(amount) >= size:
            return f"{sign}{currency}{abs(amount) / size:,.2f} {word}"
    return f"{sign}{currency}{abs(amount):,.0f}"


def headline(plan: Evaluation, currency: str) -> str:
    last = plan.stages[-1]
    built = [f"{mw:,.0f} MW of {name}" for name in last.builds if (mw := last.installed_mw[name])]
    what = " and ".join(filter(None, (", ".join(built[:-1]), *built[-1:]))) or "nothing"
    return f"Build {what} by {last.year}, for a total cost of {money(plan.total_cost, currency)}."
