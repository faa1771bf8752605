"""The evolutionary methods and what can be set about them."""

from dataclasses import dataclass
from typing import Any

from gep.case import InputError, Problem
from gep.case.columns import Column
from gep.solvers.evolution.operators import CROSSOVERS, DONORS

# By method: its name for people.
METHODS = {"de": "DE", "ode": "ODE", "ode-tournament": "ODE tournament", "ode-plus": "ODE-plus"}
MEMBERS_PER_STAGE, EVALUATIONS_PER_STAGE = 20, 10_000


@dataclass(frozen=True, kw_only=True)
class EvolutionSettings:
    """For the methods `de`, `ode`, `ode-tournament` and `ode-plus`. Raises InputError.

    What is left out or None is as in Karthikeyan et al. (2013): for `population` and
    `evaluations`, 20 and 10,000 for each stage of the case.

    >>> EvolutionSettings(strategy="best/2").sized(stages=3)
    (60, 30000)
    """

    population: int | None = None
    evaluations: int | None = None
    strategy: str = "rand/1"
    crossover: str = "binomial"
    scale_factor: float = 0.5
    crossover_rate: float = 0.5
    jumping_rate: float = 0.3
    mapping: bool = True
    penalty: float = 5.0  # the paper gives none

    def __post_init__(self) -> None:
        problems = []
        for name, column in SETTINGS.items():
            value = getattr(self, name)
            try:  # as text, or NaN would pass for an empty cell
                object.__setattr__(self, name, column.parse(None if value is None else str(value)))
            except ValueError as error:
                problems.append(Problem(f"{name.replace('_', ' ')}: {error}"))
        if problems:
            raise InputError(problems)
        if self.population is not None and self.population <= DONORS[self.strategy]:
            raise InputError(
                f"population: the strategy {self.strategy} needs at least "
                f"{DONORS[self.strategy] + 1} members, found {self.population}"
            )

    def sized(self, stages: int) -> tuple[int, int]:
        """The population and the budget of evaluations for a case with so many stages."""
        members = self.population or MEMBERS_PER_STAGE * stages
        budget = self.evaluations or EVALUATIONS_PER_STAGE * stages
        if budget < members:
            raise InputError(
                f"evaluations: {budget:,} are too few to cost a population of {members:,} once; "
                "allow more, or choose a smaller population"
            )
        return members, budget


def _setting(name: str, kind: type, title: str, help: str, **rules: Any) -> tuple[str, Column]:
    return name, Column(name, kind, False, getattr(EvolutionSettings, name), title, help, **rules)


SETTINGS = dict(
    [
        _setting(
            "population",
            int,
            "Population",
            "How many plans evolve together. The paper has 20 for each stage.",
            low=1,
            high=20_000,
        ),
        _setting(
            "evaluations",
            int,
            "Evaluations",
            "How many plans are costed in all, opposites included. The paper has 10,000 for each "
            "stage.",
            low=1,
            high=100_000_000,
        ),
        _setting(
            "strategy",
            str,
            "Mutation strategy",
            "A mutant starts from a random plan or the best one, and moves by one or two "
            "differences between other plans.",
            choices=tuple(DONORS),
        ),
        _setting(
            "crossover",
            str,
            "Crossover",
            "binomial takes genes from the mutant here and there; exponential takes a run of them.",
            choices=tuple(CROSSOVERS),
        ),
        _setting(
            "scale_factor",
            float,
            "Scale factor (F)",
            "How much of the difference between plans a mutant moves by.",
            high=2,
        ),
        _setting(
            "crossover_rate",
            float,
            "Crossover rate (CR)",
            "The chance of taking a further gene from the mutant.",
            high=1,
        ),
        _setting(
            "jumping_rate",
            float,
            "Jumping rate",
            "The chance, after each generation, that the plans' opposites are tried. DE has none.",
            high=1,
        ),
        _setting(
            "mapping",
            bool,
            "Virtual mapping",
            "One gene for each stage: the rank of its builds by size. Without it, one gene for "
            "each candidate in each stage.",
        ),
        _setting(
            "penalty",
            float,
            "Penalty",
            "Missing a limit by 1% counts as this many per cent of a random plan's cost.",
            positive=True,
            high=1_000_000,
        ),
    ]
)
