"""Why a search ended without a proof, or could not begin, in words."""

from gep.solvers.outcome import SearchOutcome


def why_stopped(outcome: SearchOutcome, time_limit: float, gap_pct: float | None) -> str | None:
    """None for a proof, and for evolution that ran its course and says so itself."""
    early = "" if outcome.plans else " before it had a plan"
    hope = "a cheaper plan" if outcome.plans else "one"
    if outcome.plans and outcome.bound is not None:
        hope += " or narrow the gap"
    more = f"With more time it may find {hope}."
    match None if outcome.proven else outcome.stop:
        case "cancelled":
            return f"The search was stopped{early or ' before its end'}. {more}"
        case "time":
            return f"The time limit of {time_limit:g} s stopped the search{early}. {more}"
        case "gap":
            wanted = "default gap" if gap_pct is None else f"gap of {gap_pct:g}% that was asked for"
            return f"The search stopped within the {wanted}. With a gap of 0 it tries for a proof."
        case "stalled" if not outcome.plans:
            return (
                "The search gave up after half its time. No plan was found, though it is not "
                "proven that there is none."
            )
        case "stalled":
            return (
                "The search stopped because it had long ceased to gain, so more time is unlikely "
                "to bring much. Given a gap, it goes on until it reaches that or its time limit."
            )
        case "exhausted" if outcome.plans:
            return "The search stopped because it had no means left of narrowing the gap."
        case "exhausted":
            return (
                "The search ran out of things to try. No plan was found, though it is not proven "
                "that there is none."
            )
    return None


def needs_probabilistic(method: str) -> str:
    return (
        f"the {method} method needs probabilistic operation, and this case's is chronological. "
        "Use the auto or bounded method, or change the operation."
    )
