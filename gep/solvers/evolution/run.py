"""One run of differential evolution, to be taken a generation at a time."""

from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np

from gep.case import Case, InputError
from gep.model.build_limits import BuildLimits
from gep.model.probabilistic.plan_costing import PlanCosting
from gep.solvers.evolution.finish import corridor_passes
from gep.solvers.evolution.genes import BandGenes, Encoding, RankGenes, UnitGenes
from gep.solvers.evolution.operators import CROSSOVERS, DONORS, mutate, opposite, pick_donors
from gep.solvers.evolution.population import Population
from gep.solvers.evolution.ranking import MOST_COMBINATIONS, combinations
from gep.solvers.evolution.settings import METHODS, EvolutionSettings
from gep.solvers.outcome import SearchOutcome, Stop

_MOST_UNIT_COUNTS = 20_000_000  # in a population: members × stages × candidates
_HOURLY_BATCH = 16  # plans, where each needs a dispatch of its own: a stop then loses little
_REPAIR = 1000  # times the penalty, when the corridor starts from a plan that breaks limits


class Step(NamedTuple):
    """Where a run stands after a generation or a corridor pass. Costs hold no penalty."""

    generation: int  # a corridor pass counts as one
    work: float
    best_cost: float  # of any feasible plan so far; NaN if there is none
    mean_cost: float  # of the feasible members; NaN if there are none, and in the corridor
    feasible_share: float  # NaN in the corridor


class Run:
    """Keeps the `plans` cheapest feasible plans that it meets. Raises InputError.

    `check` is called often and may raise to end the run; what was found until then stays.
    """

    def __init__(
        self,
        case: Case,
        method: str,
        settings: EvolutionSettings,
        seed: int,
        check: Callable[[], None] = lambda: None,
        plans: int = 1,
    ) -> None:
        if method not in METHODS:
            raise InputError(f"method: expected one of {', '.join(METHODS)}, found '{method}'")
        self.method, self._settings, self._check, self._wanted = method, settings, check, plans
        self._stages = len(case.years)
        self._members, self.budget = settings.sized(self._stages)
        room = _MOST_UNIT_COUNTS // max(self._stages * len(case.candidates), 1)
        if self._members > room:
            raise InputError(f"population: the limit for a case of this size is {room:,}")
        self.evaluations = self.corridor_passes = self.corridor_fleets = 0
        self.history: list[Step] = []
        self.finished = False
        self.hurry = False  # once set, ODE-plus leaves the rest of its budget and starts its finish
        self._rng = np.random.default_rng(seed)
        self._costing = PlanCosting(case, check)
        limits = self._limits = self._costing.limits
        self._no_mapping = _why_no_mapping(case, limits)
        mapped = BandGenes if method == "ode-plus" else RankGenes
        encoding = mapped if settings.mapping and not self._no_mapping else UnitGenes
        self._encoding: Encoding = encoding(case)
        is_thermal = self._costing.stages[0].is_thermal.all()
        self._batch = self._members if is_thermal else _HOURLY_BATCH
        self._penalty = 0.0
        self._kept: list[tuple[float, np.ndarray]] = []

    @property
    def best_cost(self) -> float | None:
        return self._kept[0][0] if self._kept else None

    @property
    def best_plan(self) -> np.ndarray | None:
        return self._limits.without_retirements(self._kept[0][1]) if self._kept else None

    @property
    def work(self) -> float:
        """The evaluations, and one more for each plan's worth of fleets that a corridor costed."""
        return self.evaluations + self.corridor_fleets / self._stages

    @property
    def activity(self) -> str:
        if self.method == "ode-plus" and not self._evolving:
            return f"Searching near the best plan, pass {self.corridor_passes + 1}"
        return f"Evolving: {self.evaluations:,} of {self.budget:,} plans costed"

    @property
    def caveat(self) -> str | None:
        if self._no_mapping and self._settings.mapping:
            return f"The virtual mapping was left off: {self._no_mapping}."
        return None

    def steps(self) -> Generator[Step, None, None]:
        """Do the work, once, pausing after each generation and each corridor pass."""
        try:
            population = self._first_population()
            yield self._record(population)
            while self._evolving and population.genes.size:
                population = self._next_generation(population)
                yield self._record(population)
            if self.method == "ode-plus" and population.genes.size:
                yield from self._finish(population)
            self.finished = True
        finally:
            del self._costing  # its memory of fleets is large, and a run may be kept for long

    def outcome(self, stop: Stop | None = None) -> SearchOutcome:
        """Given the reason for an early `stop`, the caller puts it into words."""
        notes = tuple(self._notes(stop))
        plans = [self._limits.without_retirements(plan) for _, plan in self._kept]
        return SearchOutcome(plans, notes=notes, stop=stop)

    @property
    def _evolving(self) -> bool:
        return self.evaluations < self.budget and not (self.hurry and self.method == "ode-plus")

    def _first_population(self) -> Population:
        low, high = self._encoding.low, self._encoding.high
        population = self._costed(self._rng.uniform(low, high, (self._members, len(low))))
        self._penalty = self._settings.penalty * (float(np.abs(population.cost).mean()) or 1.0)
        return population if self.method == "de" else self._opposed(population, low, high)

    def _next_generation(self, population: Population) -> Population:
        rng, settings, genes = self._rng, self._settings, population.genes
        fitness = population.fitness(self._penalty)
        donors = pick_donors(rng, len(genes), DONORS[settings.strategy])
        best = int(fitness.argmin())
        mutants = mutate(settings.strategy, genes, best, donors, settings.scale_factor)
        low, high = self._encoding.low, self._encoding.high
        redrawn = low + (high - low) * rng.random(genes.shape)
        mutants = np.where((mutants < low) | (mutants > high), redrawn, mutants)
        taken = CROSSOVERS[settings.crossover](
            rng.random(genes.shape),
            rng.integers(genes.shape[1], size=len(genes)),
            settings.crossover_rate,
        )
        trials = self._costed(np.where(taken, mutants, genes), to_beat=fitness)
        population = population.after_selection(trials, self._penalty)
        if self.method != "de" and rng.random() < settings.jumping_rate:
            genes = population.genes
            return self._opposed(population, genes.min(axis=0), genes.max(axis=0))
        return population

    def _opposed(self, population: Population, low: np.ndarray, high: np.ndarray) -> Population:
        opposites = opposite(population.genes, low, high)
        if self.method == "ode-tournament":
            return population.after_tournament(self._costed(opposites))
        worst = population.fitness(self._penalty).max()
        return population.fittest_with(self._costed(opposites, worst), self._penalty)

    def _costed(self, genes: np.ndarray, to_beat: np.ndarray | float = np.inf) -> Population:
        """As many leading rows as the budget still allows. An infeasible plan is costed only
        until it is clear that its fitness is worse than `to_beat`."""
        bar = np.broadcast_to(to_beat, len(genes))[: self.budget - self.evaluations]
        genes = genes[: len(bar)]
        self._check()
        plans, (cost, violation) = self._encoding.plans(genes), np.empty((2, len(genes)))
        for start in range(0, len(genes), self._batch):
            self._check()
            part = slice(start, start + self._batch)
            cost[part], violation[part] = self._costing.plans(plans[part], bar[part], self._penalty)
            self.evaluations += len(cost[part])
            self._keep(plans[part], cost[part], violation[part])
        return Population(genes, cost, violation)

    def _keep(self, plans: np.ndarray, cost: np.ndarray, violation: np.ndarray) -> None:
        to_beat = self._kept[-1][0] if len(self._kept) == self._wanted else np.inf
        better = np.flatnonzero((violation == 0) & (cost < to_beat))
        if len(better):
            new = [(float(cost[row]), plans[row].copy()) for row in better]
            distinct = {entry[1].tobytes(): entry for entry in self._kept + new}
            self._kept = sorted(distinct.values(), key=lambda entry: entry[0])[: self._wanted]

    def _finish(self, population: Population) -> Iterator[Step]:
        before = self._costing.fleets_costed
        if self._kept:
            start = self._kept[0][1]
        else:
            start = self._encoding.plans(population.genes)[population.violation.argmin()]
        passes = corridor_passes(self._costing, start, _REPAIR * self._penalty, self._rng)
        for plan, cost, violation in passes:
            self.corridor_passes += 1
            self.corridor_fleets = self._costing.fleets_costed - before
            self._keep(plan[None], np.array([cost]), np.array([violation]))
            yield self._record(None)
            self._check()

    def _record(self, population: Population | None) -> Step:
        mean = share = np.nan
        if population is not None:
            feasible = population.cost[population.violation == 0]
            share = len(feasible) / len(population.cost)
            mean = float(feasible.sum()) / len(feasible) if share else np.nan
        best = np.nan if self.best_cost is None else self.best_cost
        self.history.append(Step(len(self.history), self.work, best, mean, share))
        return self.history[-1]

    def _notes(self, stop: Stop | None) -> Iterator[str]:
        yield f"{METHODS[self.method]} used {self.evaluations:,} of {self.budget:,} evaluations."
        if self.corridor_fleets:
            yield (
                f"It then ran the exact method near its best plan (passes: {self.corridor_passes}) "
                f"and costed {self.corridor_fleets:,} more fleets, as many as "
                f"{self.work - self.evaluations:,.0f} plans hold."
            )
        if not (self.finished or stop):
            yield "It was stopped before its end."
        if self.caveat:
            yield self.caveat
        if not self._kept:
            yield "It found no plan that meets every limit, which does not prove that none exists."


def _why_no_mapping(case: Case, limits: BuildLimits) -> str | None:
    if case.closable:
        return "it ranks builds by the MW that they add, and has no place for early closures"
    if max(map(combinations, limits.fewest, limits.most)) > MOST_COMBINATIONS:
        return "a stage has more than 10¹⁵ build combinations, too many for one gene to tell apart"
    return None
