"""How a plan stands against each limit, in words as well as numbers."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gep.case import Case
from gep.model.limits import Limits
from gep.model.stage import Stage

# Units come whole, so a limit that shapes a plan is seldom met exactly. It counts as tight within
# this many percentage points, or within this share of the limit.
_TIGHT_POINTS = 2.0
_TIGHT_SHARE = {"lolp_max_pct": 0.2, "lole_max_hours": 0.2, "co2_cap_kt": 0.05}

# By limit: its title, what it measures, and that figure's unit.
_WORDS = {
    "reserve_min_pct": ("Minimum reserve", "the reserve", "%"),
    "reserve_max_pct": ("Maximum reserve", "the reserve", "%"),
    "min_share_pct": ("Minimum share of {}", "the share of {}", "%"),
    "max_share_pct": ("Maximum share of {}", "the share of {}", "%"),
    "lolp_max_pct": ("LOLP limit", "the loss-of-load probability", "%"),
    "lole_max_hours": ("LOLE limit", "the expected time short of supply", " hours a year"),
    "co2_cap_kt": ("CO₂ cap", "CO₂", " kt a year"),
    "renewable_min_pct": ("Renewable target", "the renewable share", "%"),
    "min_units_per_stage": ("Minimum build of {}", "the number of new {} units", ""),
    "max_units_per_stage": ("Construction limit of {}", "the number of new {} units", ""),
    "max_units_total": ("Total limit of {}", "the number of {} units built so far", ""),
    "first_year": ("First year of {}", "the number of {} units built too early", ""),
}


def limit_title(limit: str, subject: str = "") -> str:
    return _WORDS[limit][0].format(subject)


@dataclass(frozen=True)
class Violation:
    year: int
    limit: str  # the setting or column
    message: str


@dataclass(frozen=True)
class LimitCheck:
    year: int
    limit: str  # the setting or column
    subject: str  # the fuel or candidate, if the limit has one
    value: float
    bound: float
    broken: bool
    tight: bool

    @property
    def title(self) -> str:
        return limit_title(self.limit, self.subject)

    @property
    def message(self) -> str:
        _, figure, unit = _WORDS[self.limit]
        # Show enough digits to tell the value from the limit.
        digits = next(
            (n for n in range(4, 13) if f"{self.value:.{n}g}" != f"{self.bound:.{n}g}"), 4
        )
        value = f"{float(f'{self.value:.{digits}g}'):,.12g}"
        side = "minimum" if "min_" in self.limit else "limit"
        return (
            f"In {self.year} {figure.format(self.subject)} is {value}{unit}; "
            f"the {side} is {self.bound:,.12g}{unit}."
        )


def fleet_checks(stage: Stage, fleet: np.ndarray, figures: np.ndarray) -> Iterator[LimitCheck]:
    limits = Limits(stage)
    values = limits.values(fleet[None], figures[None])[0]
    for limit, value, excess in zip(
        limits.each, values.tolist(), limits.excess(values), strict=True
    ):
        share = _TIGHT_SHARE.get(limit.name)
        margin = _TIGHT_POINTS if share is None else share * limit.bound
        tight = not excess and abs(value - limit.bound) <= margin
        shown = max(value, 0) if limit.name == "renewable_min_pct" else value
        yield LimitCheck(
            stage.year, limit.name, limit.subject, shown, limit.bound, bool(excess), tight
        )


def construction_checks(
    case: Case, year: int, builds: np.ndarray, fleet: np.ndarray
) -> Iterator[LimitCheck]:
    for candidate, built, so_far in zip(
        case.candidates, builds.tolist(), fleet.tolist(), strict=True
    ):
        name, total = candidate.name, candidate.max_units_total
        fewest, most = case.build_range(candidate, year)
        if year >= (candidate.first_year or 0):
            tight = 0 < built == most
            yield LimitCheck(year, "max_units_per_stage", name, built, most, built > most, tight)
        elif built:
            yield LimitCheck(year, "first_year", name, built, 0, True, False)
        if fewest:
            tight = built == fewest
            yield LimitCheck(
                year, "min_units_per_stage", name, built, fewest, built < fewest, tight
            )
        if total is not None:
            tight = 0 < so_far == total
            yield LimitCheck(year, "max_units_total", name, so_far, total, so_far > total, tight)
