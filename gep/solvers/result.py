"""What a solver returns."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from gep.case import Case
from gep.model import Evaluation
from gep.model.checks import Violation

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


def gap_pct(cost: float | None, bound: float | None) -> float | None:
    """At most how far a cost lies above the cheapest possible; None if the bound can't tell."""
    if cost is None or bound is None:
        return None
    if cost <= bound:
        return 0.0
    return 100 * (cost - bound) / abs(bound) if cost * bound > 0 else None


@dataclass(frozen=True)
class Remedy:
    """A change of limits that was verified to give a plan, and the case with it applied."""

    description: str
    case: Case = field(repr=False)


@dataclass(frozen=True)
class Result:
    """`optimal` and `infeasible` are proven; `unknown` has neither a plan nor a proof."""

    status: Status
    method: str
    evaluation: Evaluation | None = field(default=None, repr=False)  # the plan, costed
    lower_bound: float | None = None
    seconds: float = 0.0
    violations: tuple[Violation, ...] = ()  # why there is no plan
    remedies: tuple[Remedy, ...] = ()
    alternatives: tuple[Evaluation, ...] | None = field(default=None, repr=False)  # if asked for
    notes: tuple[str, ...] = ()

    @property
    def total_cost(self) -> float | None:
        return self.evaluation.total_cost if self.evaluation else None

    @property
    def plan(self) -> dict[int, dict[str, int]] | None:
        """Units built, by year and candidate."""
        return self.evaluation.plan if self.evaluation else None

    @property
    def gap_pct(self) -> float | None:
        """At most how far the plan's cost lies above the cheapest possible."""
        return gap_pct(self.total_cost, self.lower_bound)

    def to_dict(self) -> dict[str, Any]:
        """What the command line prints with `--json`."""
        no_plan: dict[str, Any] = {"total_cost": None, "costs": None, "stages": [], "grid_mw": None}
        content = {
            "status": self.status,
            "method": self.method,
            "lower_bound": self.lower_bound,
            "seconds": self.seconds,
            **(self.evaluation.to_dict() if self.evaluation else no_plan),
            "violations": [asdict(violation) for violation in self.violations],
            "notes": list(self.notes),
        }
        if self.alternatives is not None:
            plans = (plan.to_dict() for plan in self.alternatives)
            content["alternatives"] = [{k: p[k] for k in ("total_cost", "stages")} for p in plans]
        return content
