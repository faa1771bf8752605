"""The first year that no plan gets through, and the limits that conflict there."""

from dataclasses import dataclass

from gep.case import Case
from gep.case.problems import listed
from gep.model.checks import Violation
from gep.solvers.diagnosis.relaxations import CONSTRUCTION, Relaxation, lifted, relaxations_of
from gep.solvers.diagnosis.trial import impossible, try_case
from gep.solvers.outcome import SearchOutcome
from gep.solvers.watch import Watch

_MOST_NAMED = 6
_FAMILIES = {
    "max_units_per_stage": "the construction limits",
    "max_units_total": "the total limits on units",
    "first_year": "the candidates' first years",
    "min_units_per_stage": "the minimum builds",
}


@dataclass(frozen=True)
class Conflict:
    year: int
    stages: int  # up to and with that year's
    proven: bool  # or else no plan was found, though there may be one
    first: bool  # the stages before it are known to have a plan
    relaxations: list[Relaxation]

    def violations(self) -> tuple[Violation, ...]:
        """One for each limit, all with one message. Construction limits count by column."""
        names: dict[tuple[str, str], str] = {}
        for relaxation in self.relaxations:
            if (
                relaxation.limit in CONSTRUCTION
                and sum(e.limit == relaxation.limit for e in self.relaxations) > 1
            ):
                names[relaxation.limit, ""] = _FAMILIES[relaxation.limit]
            else:
                names[relaxation.limit, relaxation.subject] = relaxation.name
        when = f"In {self.year}" if self.first else f"By {self.year}"
        outcome = "no plan meets" if self.proven else "no plan was found that meets"
        first, *others = names.values()
        beside = f" together with {listed(others)}" if others else ""
        what = first + beside if len(names) <= _MOST_NAMED else "all the limits together"
        return tuple(Violation(self.year, limit, f"{when} {outcome} {what}.") for limit, _ in names)


def find_conflict(case: Case, outcome: SearchOutcome, watch: Watch) -> Conflict:
    """Drops each rule in turn, and leaves it out if the case stays impossible without it."""
    watch.report("Looking for the first year that fails")
    stages, first, proven = _first_failure(case, outcome, watch)
    short = case.first_stages(stages)
    relaxations = relaxations_of(short)
    rules = [relaxation for relaxation in relaxations if relaxation.limit not in CONSTRUCTION]
    conflicting: list[Relaxation] = []
    for rule in reversed(rules):
        watch.report(f"Checking whether {rule.name} is in the way")
        without = short if watch.stopped else lifted(short, [rule])
        trial = try_case(without, watch.within(watch.remaining / 2))
        if not watch.stopped and (impossible(trial) if proven else not trial.plans):
            short = without
        else:
            conflicting.insert(0, rule)
    for limit in CONSTRUCTION:
        family = [relaxation for relaxation in relaxations if relaxation.limit == limit]
        if family and (not conflicting or try_case(lifted(short, family), watch).plans):
            conflicting += family
    return Conflict(case.years[stages - 1], stages, proven, first, conflicting or rules)


def _first_failure(case: Case, outcome: SearchOutcome, watch: Watch) -> tuple[int, bool, bool]:
    """How many stages it takes to fail, whether fewer have a plan, and whether that is proven."""
    if outcome.failing_stage is not None:
        return outcome.failing_stage + 1, True, True
    planned = tried = 0
    failing, proven = len(case.years), outcome.proven
    while failing - tried > 1 and not watch.stopped:
        stages = min((tried + failing) // 2, 2 * tried + 2)  # few stages are far quicker
        trial = try_case(case.truncated(stages), watch.within(watch.remaining / 3))
        if trial.failing_stage is not None:
            return trial.failing_stage + 1, True, True
        if trial.plans:
            planned = tried = stages
        elif trial.proven or not (proven or watch.stopped):
            failing, proven = stages, trial.proven
        else:
            tried = stages
    return failing, planned == failing - 1, proven
