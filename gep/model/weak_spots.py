"""Where a result leans on what its operation does badly."""

from collections.abc import Iterable, Iterator

from gep.case import Case
from gep.case.fields import PROBABILISTIC
from gep.case.problems import listed
from gep.case.wording import number
from gep.model.checks import Violation, limit_title
from gep.model.chronology import Chronology
from gep.model.evaluation import Evaluation

MUCH_HYDRO_PCT = 10  # of a year's demand
MUCH_STORAGE_PCT = 10  # of the peak
LONG_STORE_HOURS = 12
_CAPS = {"co2_cap_kt": "CO₂ cap", "renewable_min_pct": "renewable target"}
_CHEAPEST_FIRST = "plants run cheapest first even where running cleaner ones would help"


def weak_spots(case: Case, plan: Evaluation) -> list[str]:
    """Under probabilistic operation, a sentence for each cause."""
    if case.settings.operation != PROBABILISTIC:
        return []
    return [*_hydro(case, plan), *_stores(case, plan), *_caps(plan)]


def operation_notes(case: Case, plan: Evaluation) -> tuple[str, ...]:
    """What a result with this plan must say, under either operation."""
    return *weak_spot_notes(case, plan), *starved_notes(plan)


def starved_notes(plan: Evaluation) -> list[str]:
    """One note if the dispatch sheds load that capacity alone would have served, or none."""
    if not (years := _starved_years(plan)):
        return []
    amounts = [f"{number(year.starved_mwh)} MWh a year in {start}" for start, year in years.items()]
    prices = (each for year in years.values() for each in year.cap_prices.items())
    caps = dict.fromkeys(limit_title(*cap) for cap, price in prices if price)
    binding = f" The dispatch is held back by: {listed(caps)}." if caps else ""
    return [
        f"{_why_shed(plan)}: {listed(amounts)}.{binding} LOLE counts the shed load as the fewest "
        "hours that it could take, so the shortage may well last longer."
    ]


def with_why_shed(finding: str, plan: Evaluation) -> str:
    """For a headline, in which a cost would else seem absurd: that note in a few words."""
    return f"{finding} {_why_shed(plan)}." if _starved_years(plan) else finding


def _starved_years(plan: Evaluation) -> dict[int, Chronology]:
    return {s.year: s.chronology for s in plan.stages if s.chronology and s.chronology.starved_mwh}


def _why_shed(plan: Evaluation) -> str:
    lines = (line for year in _starved_years(plan).values() for line in year.lines.values())
    losses = ", or through line losses" * any(line.lost_mwh for line in lines)  # not simulated
    return f"Load is shed for want of water, fuel or room under a cap{losses}"


def weak_spot_notes(case: Case, plan: Evaluation) -> tuple[str, ...]:
    """One note with the causes and the switch, or none."""
    return _notes(case, weak_spots(case, plan))


def no_plan_notes(case: Case, causes: Iterable[Violation]) -> tuple[str, ...]:
    """For a case without a plan: a cap that can't be met may be, by another dispatch."""
    caps = _cap_names(cause.limit for cause in causes)
    if case.settings.operation != PROBABILISTIC or not caps:
        return ()
    return _notes(case, [f"No plan was found within {caps}, but {_CHEAPEST_FIRST}."])


def switch_needs(case: Case) -> str:
    """What the case lacks for chronological operation; empty if nothing."""
    needs = ["an hourly load profile"] * (case.settings.load_shape != "hourly")
    needs += ["standard accounting"] * (case.settings.accounting != "standard")
    return listed(needs) if needs else ""


def _notes(case: Case, causes: list[str]) -> tuple[str, ...]:
    if not causes:
        return ()
    switch = "set operation to chronological (--operation chronological)"
    if needs := switch_needs(case):
        switch = f"give the case {needs}, and {switch}"
    opening = "Probabilistic operation may misjudge this case."
    return (f"{opening} {' '.join(causes)} To run every hour at least cost, {switch}.",)


def _hydro(case: Case, plan: Evaluation) -> Iterator[str]:
    names = [plant.name for plant in case.plants if plant.kind == "hydro"]
    share, year = max(
        (100 * sum(s.energy_mwh[name] for name in names) / s.demand_mwh, s.year)
        for s in plan.stages
    )
    if share >= MUCH_HYDRO_PCT:
        yield (
            f"Hydro meets {share:.0f}% of demand in {year}, but runs by a simple rule that knows "
            "no reservoir size, dry year or outage to cover."
        )


def _stores(case: Case, plan: Evaluation) -> Iterator[str]:
    stores = [plant for plant in case.plants if plant.kind == "storage"]
    share, year = max(
        (100 * sum(s.installed_mw[store.name] for store in stores) / s.peak_mw, s.year)
        for s in plan.stages
    )
    if share >= MUCH_STORAGE_PCT:
        yield (
            f"Storage is {share:.0f}% of peak demand in {year}, but runs by a daily rule and never "
            "steps in when a plant breaks down."
        )
    # A long store that is on offer counts too: the daily rule may be why none is built.
    present = {name for stage in plan.stages for name, mw in stage.installed_mw.items() if mw}
    present |= {
        c.name for c in case.candidates if any(case.build_range(c, y)[1] for y in case.years)
    }
    hours = {store.name: store.storage_hours or 0 for store in stores if store.name in present}
    if hours and hours[longest := max(hours, key=hours.__getitem__)] > LONG_STORE_HOURS:
        yield (
            f"{longest} holds {number(hours[longest])} hours, but no store carries energy from one "
            "day to the next."
        )


def _caps(plan: Evaluation) -> Iterator[str]:
    checks = [check for stage in plan.stages for check in stage.checks]
    checks = [c for c in checks if c.bound or c.limit != "renewable_min_pct"]  # 0% asks nothing
    if broken := _cap_names(check.limit for check in checks if check.broken):
        yield f"The plan misses {broken}, but {_CHEAPEST_FIRST}."
    elif tight := _cap_names(check.limit for check in checks if check.tight):
        yield f"The plan is at or close to {tight}, but {_CHEAPEST_FIRST}."


def _cap_names(limits: Iterable[str]) -> str:
    found = set(limits)
    names = [f"the {name}" for cap, name in _CAPS.items() if cap in found]
    return listed(names) if names else ""
