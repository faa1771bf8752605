"""The cases that ship with the planner."""

from dataclasses import dataclass
from pathlib import Path

from gep.case.home import HOME


@dataclass(frozen=True)
class Example:
    title: str
    folder: Path
    stages: int | None = None
    paper_cost: float | None = None  # the best in Karthikeyan et al. (2013)


_DATA = HOME / "data"
EXAMPLES = {
    "thermal": Example("15-unit system", _DATA / "thermal"),
    "benchmark-6": Example("Benchmark, 6 years", _DATA / "benchmark", 3, 1.2009e10),
    "benchmark-14": Example("Benchmark, 14 years", _DATA / "benchmark", 7, 2.1797e10),
    "benchmark": Example("Benchmark, 24 years", _DATA / "benchmark", None, 2.9168e10),
    "template": Example("Template for a new case", _DATA / "template"),
}
