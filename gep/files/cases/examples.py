"""The cases that ship with the planner. data/README.md gives their sources."""

from dataclasses import dataclass
from pathlib import Path

from gep.case.home import HOME


@dataclass(frozen=True)
class Example:
    title: str
    folder: Path
    note: str  # for the pages: what it is, how far to trust it, and whose it is
    stages: int | None = None
    paper_cost: float | None = None  # the best in Karthikeyan et al. (2013)


_DATA = HOME / "data"
_AS_PUBLISHED = (
    "The test system of Park et al. (2000), costed as in Karthikeyan et al. (2013) so that results "
    "can be compared with theirs. Its costs are illustrative."
)
FIRST_EXAMPLE = "coal-exit"  # what the dashboard opens with
EXAMPLES = {
    FIRST_EXAMPLE: Example(
        "Leaving coal",
        _DATA / "coal-exit",
        "An invented country retires its coal plants as demand and the price of CO₂ rise. Its "
        "costs are illustrative and its hourly profiles are synthetic.",
    ),
    "thermal": Example(
        "15-unit system",
        _DATA / "thermal",
        "The all-thermal test system of Park et al. (2000), here with a sloped load curve and "
        "standard accounting. Its costs are illustrative.",
    ),
    "island": Example(
        "Island",
        _DATA / "island",
        "An invented island replaces ageing diesel engines with solar, wind and batteries under a "
        "falling CO₂ cap. Its costs are illustrative and its hourly profiles are synthetic.",
    ),
    "national": Example(
        "National system",
        _DATA / "national",
        "An invented country chooses among ten technologies for twenty years, with retirements, a "
        "carbon price and a renewable target. Its costs are illustrative and its hourly profiles "
        "are synthetic.",
    ),
    "three-areas": Example(
        "Three areas (synthetic)",
        _DATA / "three-areas",
        "An invented system of three areas, with a reservoir, a long store, three weather years "
        "and a falling CO₂ cap. Its costs are illustrative and its hourly profiles are synthetic.",
    ),
    "benchmark-6": Example("Benchmark, 6 years", _DATA / "benchmark", _AS_PUBLISHED, 3, 1.2009e10),
    "benchmark-14": Example(
        "Benchmark, 14 years", _DATA / "benchmark", _AS_PUBLISHED, 7, 2.1797e10
    ),
    "benchmark": Example(
        "Benchmark, 24 years", _DATA / "benchmark", _AS_PUBLISHED, None, 2.9168e10
    ),
    "template": Example(
        "New case",
        _DATA / "template",
        "A small case to overwrite with your own demand and plants. Its costs are illustrative.",
    ),
}
