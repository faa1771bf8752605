"""The ways in which each limit of a case can be eased, a round step at a time."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from gep.case import Case, Tables, build_case
from gep.case.edits import cells_of
from gep.case.fields import STEPPED_TRENDS, Candidate
from gep.case.problems import listed
from gep.model.limit_types import CONSTRUCTION as CONSTRUCTION
from gep.model.limit_types import LIMITS, LimitType


@dataclass(frozen=True)
class Relaxation:
    table: str
    limit: str  # the setting or column
    subject: str  # the fuel or candidate, if the limit has one
    values: tuple[float, ...]  # from the smallest change to one that leaves no limit to speak of
    years: tuple[int, ...] = ()  # the stages that it changes, for a column of the demand table

    @property
    def type(self) -> LimitType:
        return LIMITS[self.limit]

    @property
    def name(self) -> str:
        return self.type.name.format(self.subject)

    @property
    def rises(self) -> bool:
        return self.type.rises

    def apply(self, tables: Tables, value: float) -> None:
        """Ease the limit to `value` wherever it is stricter."""
        for row, column in cells_of(tables, self.table, self.limit, self.subject):
            if row[column] is not None and (self.table != "demand" or row["year"] in self.years):
                row[column] = (max if self.rises else min)(row[column], value)

    def describe(self, value: float) -> str:
        if self.type.is_date:
            return f"bring {self.name} forward to {value:.0f}"
        change = f"{'raise' if self.rises else 'lower'} {self.name} to {value:,.12g}"
        when = f" in {listed(map(str, self.years))}" if self.years else ""
        return change + (self.type.setting_unit or self.type.unit) + when


def eased(case: Case, changes: Iterable[tuple[Relaxation, float]]) -> Case:
    tables = case.tables()
    for relaxation, value in changes:
        relaxation.apply(tables, value)
    return build_case(tables)


def lifted(case: Case, relaxations: Iterable[Relaxation]) -> Case:
    """The case with these limits eased all the way."""
    return eased(case, ((relaxation, relaxation.values[-1]) for relaxation in relaxations))


def relaxations_of(case: Case) -> list[Relaxation]:
    """The limits that could stand in a plan's way. Rules come first, then construction limits."""
    rows: dict[str, Iterable[Any]] = {"settings": [case.settings], "demand": [None]}
    for limit in LIMITS.values():
        rows.setdefault(limit.table, getattr(case, limit.table))
    rows["candidates"] = sorted(rows.pop("candidates"), key=lambda plant: -plant.unit_mw)
    found = []
    for table, its_rows in rows.items():
        types = sorted((x for x in LIMITS.values() if x.table == table), key=_reluctance)
        for row, limit in product(its_rows, types):
            given = [value for value in _values_now(case, limit, row) if value is not None]
            end = limit.loosest(case, row)
            start = (min if limit.rises else max)(given, default=end)
            if end > start if limit.rises else end < start:
                values = _steps(np.asarray(limit.round_values(case)), start, end)
                years = case.years if table == "demand" else ()
                found.append(Relaxation(table, limit.column, limit.subject(row), values, years))
    return found


def _reluctance(limit: LimitType) -> int:
    """Among a table's rules, ceilings are eased first, then floors, then those on security."""
    return 2 if limit.security else int(not (limit.is_ceiling or limit.construction))


def _values_now(case: Case, limit: LimitType, row: Any) -> list[float | None]:
    """The limit's value in each stage in which it holds, or its only one."""
    if limit.table == "demand":
        return [getattr(stage, limit.column) for stage in case.demand]
    if isinstance(row, Candidate) and limit.column in STEPPED_TRENDS:
        open_years = (year for year in case.years if year >= (row.first_year or 0))
        return [case.value_in(year, row, limit.column) for year in open_years]
    if limit.table == "fuels":
        return [case.value_in(year, row, limit.column) for year in case.years]
    return [getattr(row, limit.column)]


def _steps(values: np.ndarray, start: float, end: float) -> tuple[float, ...]:
    """The round values after `start`, up to and with `end`."""
    between = values[(values > min(start, end)) & (values < max(start, end))].tolist()
    return (*(between if end > start else between[::-1]), end)
