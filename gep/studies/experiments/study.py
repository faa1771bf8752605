"""Runs an experiment, and sums up its runs."""

from dataclasses import asdict, dataclass, replace
from functools import cached_property
from threading import Event
from typing import Any

import numpy as np

from gep.case import Case, InputError
from gep.files import load_case
from gep.solvers import Result, solve
from gep.solvers.evolution import EvolutionSettings
from gep.solvers.solve import expected_seconds
from gep.studies.experiments import statistics
from gep.studies.experiments.catalogue import EXPERIMENTS, Experiment, Variant
from gep.studies.experiments.statistics import RankSum, error_pct, reaches
from gep.studies.experiments.trial import Outcome, Trial, run_trial
from gep.studies.runner import Runner

RUNS, MOST_RUNS = 50, 1000
_PROOF_SECONDS = 60
_FEWEST_MEMBERS = 4  # that the paper's strategy can work with


class NoPlanExists(InputError):
    """The case is proven to have no feasible plan."""


@dataclass(frozen=True)
class Summary:
    """One variant's runs. A figure is None where runs without a feasible plan leave none."""

    label: str
    runs: int
    feasible_runs: int
    best: float | None
    median: float | None
    worst: float | None  # of the feasible runs
    best_error_pct: float | None
    worst_error_pct: float | None
    success_pct: float | None  # of runs that found the proven optimum, where there is one
    success_low_pct: float | None
    success_high_pct: float | None
    hits: int  # runs that found this variant's own best
    mean_seconds: float
    mean_evaluations: float
    mean_corridor_fleets: float


@dataclass(frozen=True, eq=False)
class Study:
    experiment: Experiment
    case: Case
    runs: int  # asked for, of each variant
    outcomes: dict[Variant, list[Outcome]]  # of the variants that have any
    optimum: float | None  # proven
    as_published: bool  # the case and the budget are the paper's, so its figures compare

    @property
    def complete(self) -> bool:
        return sum(map(len, self.outcomes.values())) == self.runs * len(self.experiment.variants)

    @property
    def found_a_plan(self) -> bool:
        return any(summary.feasible_runs for summary in self.summaries.values())

    @cached_property
    def reference(self) -> float:
        """The optimum or, without a proof, the cheapest plan of any run; infinite if none."""
        costs = (outcome.cost for runs in self.outcomes.values() for outcome in runs)
        return min(costs, default=np.inf) if self.optimum is None else self.optimum

    @cached_property
    def summaries(self) -> dict[Variant, Summary]:
        return {
            variant: self._summary(variant.label, runs) for variant, runs in self.outcomes.items()
        }

    @cached_property
    def milestone(self) -> float:
        """The lowest cost that half the runs of every variant reach, by which to compare speed."""
        halfway = (sorted(o.cost for o in runs)[len(runs) // 2] for runs in self.outcomes.values())
        return max(halfway, default=np.inf)

    @cached_property
    def tests(self) -> list[RankSum]:
        variants = self.experiment.variants
        measures = ("evaluations", "generations") if self.experiment.tests_speed else ("cost",)
        asked = [
            (variants[first], variants[second], measure)
            for first, second in self.experiment.pairs
            for measure in measures
            if variants[first] in self.outcomes and variants[second] in self.outcomes
        ]
        found = [statistics.rank_sum(self.sample(a, m), self.sample(b, m)) for a, b, m in asked]
        adjusted = statistics.holm([p_value for _, p_value in found])
        return [
            RankSum(a.label, b.label, measure, wins, p_value)
            for (a, b, measure), (wins, _), p_value in zip(asked, found, adjusted, strict=True)
        ]

    def sample(self, variant: Variant, measure: str) -> list[float]:
        """By run: its "cost", or the "evaluations" or "generations" to reach the milestone."""
        if measure == "cost":
            return [outcome.cost for outcome in self.outcomes[variant]]
        return [
            statistics.work_to_reach(o, self.milestone, measure) for o in self.outcomes[variant]
        ]

    def run_rows(self) -> list[dict[str, Any]]:
        return [
            {
                "variant": variant.label,
                "seed": outcome.seed,
                "cost": _finite(outcome.cost),
                "error_pct": error_pct(outcome.cost, self.reference),
                "evaluations": outcome.evaluations,
                "corridor_fleets": outcome.corridor_fleets,
                "seconds": outcome.seconds,
            }
            for variant, runs in self.outcomes.items()
            for outcome in runs
        ]

    def to_dict(self) -> dict[str, Any]:
        """What the command line prints with `--json`."""
        quoted = self.experiment.quoted if self.as_published else {}
        return {
            "experiment": next((n for n, e in EXPERIMENTS.items() if e is self.experiment), None),
            "title": self.experiment.title,
            "case": self.case.settings.name,
            "stages": len(self.case.years),
            "complete": self.complete,
            "optimum": self.optimum,
            "variants": [
                asdict(summary)
                | {
                    "paper": variant.paper.to_dict()
                    if self.as_published and variant.paper
                    else None
                }
                for variant, summary in self.summaries.items()
            ],
            "quoted": {name: figures.to_dict() for name, figures in quoted.items()},
            "tests": [asdict(test) | {"better": test.better} for test in self.tests],
            "runs": self.run_rows(),
        }

    def _summary(self, label: str, runs: list[Outcome]) -> Summary:
        costs = np.array([outcome.cost for outcome in runs])
        feasible = costs[np.isfinite(costs)]
        best, worst = (
            (float(feasible.min()), float(feasible.max())) if len(feasible) else (np.inf,) * 2
        )
        success = low = high = None
        if self.optimum is not None:
            successes = int(reaches(costs, self.optimum).sum())
            success = 100 * successes / len(runs)
            low, high = statistics.success_interval(successes, len(runs))
        return Summary(
            label=label,
            runs=len(runs),
            feasible_runs=len(feasible),
            best=_finite(best),
            median=_finite(float(statistics.quantile(costs, 0.5))),
            worst=_finite(worst),
            best_error_pct=error_pct(best, self.reference),
            worst_error_pct=error_pct(worst, self.reference),
            success_pct=success,
            success_low_pct=low,
            success_high_pct=high,
            hits=int(reaches(costs, best).sum()),
            mean_seconds=float(np.mean([outcome.seconds for outcome in runs])),
            mean_evaluations=float(np.mean([outcome.evaluations for outcome in runs])),
            mean_corridor_fleets=float(np.mean([outcome.corridor_fleets for outcome in runs])),
        )


def run_experiment(
    experiment: Experiment,
    runner: Runner,
    case: Case | None = None,
    runs: int = RUNS,
    seed: int = 0,
    evaluations: int | None = None,
) -> Study:
    """Each variant with the seeds from `seed` on; without a case, on the paper's own.

    A cancelled study holds the runs that had finished. Raises InputError.
    """
    if not 1 <= runs <= MOST_RUNS:
        raise InputError(f"runs: expected 1 to {MOST_RUNS:,}, found {runs}")
    if seed < 0:
        raise InputError(f"seed: expected a whole number of 0 or more, found {seed}")
    published = load_case(experiment.example)
    case = case or published
    stages, variants = len(case.years), experiment.variants
    settings = [_settings(variant, stages, evaluations) for variant in variants]
    budgets = {each.sized(stages)[1] for each in settings}
    as_published = case == published and budgets == {EvolutionSettings().sized(stages)[1]}
    optimum = _optimum(case, runner)
    # Seed by seed, so that a cancelled study has about as many runs of each variant.
    trials = [
        Trial(case, variant.method, each, seed + run)
        for run in range(runs)
        for variant, each in zip(variants, settings, strict=True)
    ]
    done = runner.map(run_trial, trials)
    outcomes = {
        variant: finished
        for position, variant in enumerate(variants)
        if (finished := [outcome for outcome in done[position :: len(variants)] if outcome])
    }
    return Study(experiment, case, runs, outcomes, optimum, as_published)


def quick_proof(case: Case, cancel: Event | None) -> Result | None:
    """The optimum or the proof that there is no plan, if that takes a minute or less."""
    if expected_seconds(case) > _PROOF_SECONDS:
        return None
    result = solve(case, "exact", explain=False, cancel=cancel)
    return result if result.status in ("optimal", "infeasible") else None


def _settings(variant: Variant, stages: int, evaluations: int | None) -> EvolutionSettings:
    members = variant.members_per_stage and max(variant.members_per_stage * stages, _FEWEST_MEMBERS)
    return replace(variant.settings, population=members, evaluations=evaluations)


def _optimum(case: Case, runner: Runner) -> float | None:
    if (result := quick_proof(case, runner.cancel)) is None:
        return None
    if result.status == "infeasible":
        raise NoPlanExists(
            "no plan meets every limit of this case, so the methods have nothing to find. "
            "Solve the case to see why."
        )
    return result.total_cost


def _finite(value: float) -> float | None:
    return value if np.isfinite(value) else None
