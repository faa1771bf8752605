"""What a solver returns."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

from gep.model import Evaluation
from gep.model.checks import Violation

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


@dataclass(frozen=True)
class Result:
    """`optimal` and `infeasible` are proven; `unknown` has neither a plan nor a proof."""

    status: Status
    method: str
    evaluation: Evaluation | None = field(default=None, repr=False)  # the plan, costed
    lower_bound: float | None = None
    seconds: float = 0.0
    violations: tuple[Violation, ...] = ()  # why there is no plan
    alternatives: tuple[Evaluation, ...] | None = field(default=None, repr=False)  # if asked for
    notes: tuple[str, ...] = ()

    @property
    def total_cost(self) -> float | None:
        return self.evaluation.total_cost if self.evaluation else None

    @property
    def plan(self) -> dict[int, dict[str, int]] | None:
        """Units built, by year and candidate."""
        return self.evaluation.plan if self.evaluation else None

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
