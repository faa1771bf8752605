"""The limits on a stage's fleet, for one fleet or a million.

Each limit bounds a ratio of two linear functions of the fleet and its yearly figures. So one
definition serves the check of a plan, the listing of fleets and the rows of an integer program.
"""

from dataclasses import dataclass

import numpy as np

from gep.case import Case
from gep.model.stage import Stage

TOLERANCE = 1e-9

# The columns of an array of yearly figures.
LOLE, COST, CO2, FOSSIL, EENS = range(5)
FIGURES = 5


@dataclass(frozen=True, eq=False)
class Limit:
    """`numerator` and `denominator` weigh the fleet, then the yearly figures, then a constant."""

    name: str  # the setting or column
    subject: str  # the fuel, for a share
    bound: float
    is_ceiling: bool
    tolerance: float
    numerator: np.ndarray
    denominator: np.ndarray

    @property
    def needs_costing(self) -> bool:
        return bool(self.numerator[-FIGURES - 1 : -1].any())

    def row(self) -> np.ndarray:
        """Weights whose sum is at most 0 wherever the limit holds."""
        sign = 1 if self.is_ceiling else -1
        return sign * (self.numerator - (self.bound + sign * self.tolerance) * self.denominator)


class Limits:
    """A stage's limits on reserve, fuel mix, reliability, CO₂ and renewable share."""

    def __init__(self, stage: Stage, costed_only: bool = False) -> None:
        self.each = [x for x in _stage_limits(stage) if x.needs_costing or not costed_only]
        self._candidates = len(stage.plants) - stage.first_candidate
        shape = (len(self.each), self._candidates + FIGURES + 1)
        self._ratio = np.vstack(
            [
                np.reshape([limit.numerator for limit in self.each], shape),
                np.reshape([limit.denominator for limit in self.each], shape),
            ]
        )
        self._bound = np.array([limit.bound for limit in self.each], dtype=float)
        self._sign = np.array([1.0 if limit.is_ceiling else -1.0 for limit in self.each])
        self._tolerance = np.array([limit.tolerance for limit in self.each], dtype=float)
        self._uses_fleet = self._ratio[:, : self._candidates].any()

    @property
    def most_lole(self) -> float:
        """The most hours short that the LOLP and LOLE limits allow."""
        weights = ((x, x.numerator[self._candidates + LOLE]) for x in self.each)
        return min(((x.bound + x.tolerance) / w for x, w in weights if w), default=np.inf)

    def values(self, fleets: np.ndarray, figures: np.ndarray) -> np.ndarray:
        """By fleet and limit, in the unit of the limit's column. A share of nothing is 0."""
        sums = figures @ self._ratio[:, self._candidates : -1].T + self._ratio[:, -1]
        if self._uses_fleet:
            sums += fleets @ self._ratio[:, : self._candidates].T
        above, below = sums[:, : len(self.each)], sums[:, len(self.each) :]
        return np.divide(above, below, out=np.zeros_like(above), where=below > 1e-12)

    def excess(self, values: np.ndarray) -> np.ndarray:
        """How far values lie past their limits; 0 where a limit holds."""
        past = (values - self._bound) * self._sign
        return np.where(past > self._tolerance, past, 0.0)

    def violation(self, fleets: np.ndarray, figures: np.ndarray) -> np.ndarray:
        """By fleet: the sum of its excesses, each relative to its limit (to 1 for a limit of 0)."""
        scale = np.where(self._bound == 0, 1, np.abs(self._bound))
        return self.excess(self.values(fleets, figures)) @ (1 / scale)

    def passing(self, fleets: np.ndarray, figures: np.ndarray) -> np.ndarray:
        """The positions of the fleets that meet every limit."""
        if all(limit.name in ("lolp_max_pct", "lole_max_hours") for limit in self.each):
            return np.flatnonzero(figures[:, LOLE] <= self.most_lole)
        return np.flatnonzero(self.violation(fleets, figures) == 0)

    def capacity_rows(self) -> tuple[np.ndarray, np.ndarray]:
        """Reserve and fuel mix as `rows @ fleet <= ceilings`."""
        rows = [limit.row() for limit in self.each if not limit.needs_costing]
        if share := next((x for x in self.each if x.name == "min_share_pct"), None):
            some_capacity = -share.denominator
            some_capacity[-1] += 1e-9
            rows.append(some_capacity)
        table = np.reshape(rows, (len(rows), self._candidates + FIGURES + 1))
        return np.ascontiguousarray(table[:, : self._candidates]), -table[:, -1]


@dataclass(frozen=True)
class BuildLimits:
    """Construction limits, by stage and candidate."""

    fewest: np.ndarray
    most: np.ndarray
    total: np.ndarray  # by candidate

    def fleet_box(self) -> tuple[np.ndarray, np.ndarray]:
        """The smallest and largest cumulative unit counts, by stage and candidate."""
        return self.fewest.cumsum(axis=0), np.minimum(self.most.cumsum(axis=0), self.total)


def build_limits(case: Case) -> BuildLimits:
    ranges = [[case.build_range(c, year) for c in case.candidates] for year in case.years]
    table = np.array(ranges, dtype=np.int64).reshape(len(case.years), len(case.candidates), 2)
    totals = [np.inf if c.max_units_total is None else c.max_units_total for c in case.candidates]
    total = np.minimum(totals, table[..., 1].sum(axis=0)).astype(np.int64)
    return BuildLimits(table[..., 0].copy(), table[..., 1].copy(), total)


def _stage_limits(stage: Stage) -> list[Limit]:
    settings, demand, first = stage.settings, stage.demand, stage.first_candidate
    terms = np.eye(len(stage.plants) - first + FIGURES + 1)
    figure, one = terms[-FIGURES - 1 : -1], terms[-1]

    def total(per_unit: np.ndarray) -> np.ndarray:
        existing = per_unit[:first] @ stage.existing_units
        return np.concatenate([per_unit[first:], np.zeros(FIGURES), [existing]])

    limits = []

    def add(
        name: str,
        bound: float | None,
        value: np.ndarray,
        per: np.ndarray = one,
        subject: str = "",
        noise: float | None = None,
    ) -> None:
        """`noise` marks a relative tolerance, and keeps rounding from breaking a limit of 0."""
        if bound is not None:
            tolerance = TOLERANCE if noise is None else max(TOLERANCE * bound, noise)
            limits.append(Limit(name, subject, bound, "min_" not in name, tolerance, value, per))

    reserve = 100 * (total(stage.firm_mw) / demand.peak_mw - one)
    add("reserve_min_pct", settings.reserve_min_pct, reserve)
    add("reserve_max_pct", settings.reserve_max_pct, reserve)
    installed = total(stage.unit_mw)
    for fuel in stage.fuels:
        own = 100 * total(stage.unit_mw * [plant.fuel == fuel.name for plant in stage.plants])
        add("min_share_pct", fuel.min_share_pct or None, own, installed, fuel.name)
        add("max_share_pct", fuel.max_share_pct, own, installed, fuel.name)
    add("lolp_max_pct", settings.lolp_max_pct, figure[LOLE] * 100 / stage.hours, noise=1e-30)
    add("lole_max_hours", settings.lole_max_hours, figure[LOLE], noise=1e-30)
    demand_mwh = stage.demand_mwh
    add("co2_cap_kt", demand.co2_cap_kt, figure[CO2] / 1000, noise=1e-17 * demand_mwh)
    served = one - figure[EENS] / demand_mwh
    renewable = 100 * (served - figure[FOSSIL] / demand_mwh)
    add("renewable_min_pct", demand.renewable_min_pct or None, renewable, served)
    return limits
