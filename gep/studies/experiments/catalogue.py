"""The experiments of Karthikeyan et al. (2013), and the figures that they published."""

from dataclasses import asdict, dataclass, field

from gep.case import InputError
from gep.case.problems import suggestion
from gep.solvers.evolution import METHODS, EvolutionSettings

PAPER_UNIT = 1e10  # dollars


@dataclass(frozen=True)
class Published:
    """One row of a table of the paper, with costs as printed."""

    best: float
    worst: float | None = None
    success_pct: int | None = None
    hits: int | None = None  # runs that found the row's best
    seconds: float | None = None

    def to_dict(self) -> dict[str, float | None]:
        """With costs in dollars."""
        costs = {"best": self.best, "worst": self.worst}
        return asdict(self) | {k: cost and round(cost * PAPER_UNIT) for k, cost in costs.items()}


@dataclass(frozen=True)
class Variant:
    """One row of an experiment: a method, and what is changed from the paper's settings."""

    method: str
    change: str = ""  # in words
    paper: Published | None = None
    settings: EvolutionSettings = field(default_factory=EvolutionSettings)
    members_per_stage: int | None = None

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (METHODS[self.method], self.change)))


@dataclass(frozen=True)
class Experiment:
    title: str
    source: str  # in the paper
    question: str
    example: str  # the case that the paper ran it on
    variants: tuple[Variant, ...]
    pairs: tuple[tuple[int, int], ...]  # the variants that are tested against each other
    exact: Published | None = None  # the paper's dynamic programming
    quoted: dict[str, Published] = field(default_factory=dict)  # by the paper, from earlier work
    tests_speed: bool = False  # the tests are of the work to reach a cost, not of the final cost


_OPTIMUM = 1.2009  # of the 6-year case
# ODE against DE at each setting; then, for either method, each setting against the paper's choice.
_BY_SETTING = (*((de + 1, de) for de in (0, 2, 4, 6)), *((v, v % 2) for v in (2, 4, 6, 3, 5, 7)))
_BY_METHOD = (3, 0), (3, 1), (1, 0), (2, 0), (2, 1)


def _six_years(worst: float, success_pct: int, seconds: float | None = None) -> Published:
    return Published(_OPTIMUM, worst, success_pct, seconds=seconds)


def _population(size: int, de: tuple[float, int], ode: tuple[float, int]) -> list[Variant]:
    return [
        Variant(method, f"{size} per stage", _six_years(*figures), members_per_stage=size)
        for method, figures in (("de", de), ("ode", ode))
    ]


def _strategy(
    strategy: str, crossover: str, de: tuple[float, int], ode: tuple[float, int]
) -> list[Variant]:
    settings = EvolutionSettings(strategy=strategy, crossover=crossover)
    return [
        Variant(method, f"{strategy}/{crossover[:3]}", _six_years(*figures), settings)
        for method, figures in (("de", de), ("ode", ode))
    ]


def _jumping(rate: float, worst: float, success_pct: int) -> Variant:
    settings = EvolutionSettings(jumping_rate=rate)
    return Variant("ode", f"rate {rate}", _six_years(worst, success_pct), settings)


_UNMAPPED = EvolutionSettings(mapping=False)
_METHODS_QUESTION = "Which method ends with the cheapest plan?"

EXPERIMENTS = {
    "population": Experiment(
        "Population size",
        "Table 2",
        "How many plans should evolve together, when the number of evaluations is fixed?",
        "benchmark-6",
        (
            *_population(20, de=(1.2009, 100), ode=(1.2009, 100)),
            *_population(15, de=(1.2010, 80), ode=(1.2012, 90)),
            *_population(10, de=(1.2014, 70), ode=(1.2012, 70)),
            *_population(3, de=(1.2024, 30), ode=(1.2014, 50)),
        ),
        _BY_SETTING,
        Published(_OPTIMUM),
    ),
    "strategy": Experiment(
        "Mutation strategy",
        "Table 3",
        "Does it matter how a new plan is made from the old ones?",
        "benchmark-6",
        (
            *_strategy("rand/1", "binomial", de=(1.2009, 100), ode=(1.2009, 100)),
            *_strategy("rand/1", "exponential", de=(1.2012, 80), ode=(1.2014, 80)),
            *_strategy("rand/2", "exponential", de=(1.2024, 50), ode=(1.2012, 60)),
            *_strategy("rand/2", "binomial", de=(1.2032, 40), ode=(1.2024, 30)),
        ),
        _BY_SETTING,
        Published(_OPTIMUM),
    ),
    "jumping-rate": Experiment(
        "Jumping rate",
        "Table 4",
        "How often should ODE try the opposites of its plans?",
        "benchmark-6",
        (
            _jumping(0.1, 1.2012, 80),
            _jumping(0.3, 1.2009, 100),
            _jumping(0.5, 1.2012, 70),
            _jumping(0.7, 1.2012, 70),
            _jumping(0.9, 1.2012, 60),
        ),
        ((0, 1), (2, 1), (3, 1), (4, 1)),
    ),
    "mapping": Experiment(
        "Virtual mapping",
        "Table 5",
        "Does it help to give each stage one gene, the rank of its builds by size?",
        "benchmark-6",
        (
            Variant("de", "no mapping", Published(1.2057, 1.3357, 0, seconds=123.36), _UNMAPPED),
            Variant("de", "mapping", _six_years(1.2009, 100, 42.29)),
            Variant("ode", "no mapping", Published(1.2036, 1.336, 0, seconds=135.6), _UNMAPPED),
            Variant("ode", "mapping", _six_years(1.2009, 100, 62.31)),
        ),
        ((1, 0), (3, 2), (3, 1)),
        Published(_OPTIMUM, seconds=6.1),
        {"GA": _six_years(1.2024, 72), "PSO": _six_years(1.2014, 68)},
    ),
    "14-year": Experiment(
        "Methods over 14 years",
        "Table 6",
        _METHODS_QUESTION,
        "benchmark-14",
        (
            Variant("de", paper=Published(2.1812, 2.1943, 0, 1, 512.5)),
            Variant("ode", paper=Published(2.1808, 2.1848, 0, 3, 493.67)),
            Variant("ode-tournament", paper=Published(2.1808, 2.1923, 0, 7, 623.35)),
            Variant("ode-plus"),
        ),
        _BY_METHOD,
        Published(2.1797, seconds=1725.2),
        {"GA": Published(2.1834, 2.1979, 0), "PSO": Published(2.1859, 2.1987, 0)},
    ),
    "24-year": Experiment(
        "Methods over 24 years",
        "Table 7",
        _METHODS_QUESTION,
        "benchmark",
        (
            Variant("de", paper=Published(2.925, 2.9527, None, 1, 1867)),
            Variant("ode", paper=Published(2.9168, 2.938, None, 1, 1932)),
            Variant("ode-tournament", paper=Published(2.9168, 2.947, None, 3, 2155)),
            Variant("ode-plus"),
        ),
        _BY_METHOD,
        quoted={"GA": Published(2.9356, 2.9970), "PSO": Published(2.9279, 2.9608)},
    ),
    "convergence": Experiment(
        "Convergence",
        "Figure 1",
        "Does ODE reach a cheap plan sooner than DE?",
        "benchmark-6",
        (
            Variant("de", paper=_six_years(1.2009, 100, 42.29)),
            Variant("ode", paper=_six_years(1.2009, 100, 62.31)),
        ),
        ((1, 0),),
        tests_speed=True,
    ),
}


def find_experiment(name: str) -> Experiment:
    """By its name here, or by its place in the paper, such as "table-2"."""

    def bare(text: str) -> str:
        return "".join(filter(str.isalnum, text.casefold()))

    for key, experiment in EXPERIMENTS.items():
        if bare(name) in (bare(key), bare(experiment.source)):
            return experiment
    raise InputError(
        f"experiment: expected one of {', '.join(EXPERIMENTS)}, found '{name}'."
        + suggestion(name, EXPERIMENTS)
    )
