"""Decisions that are taken already, as changes to a case: the solver plans the rest."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from gep.case import Case, InputError, build_case
from gep.case.edits import with_build_ranges
from gep.case.problems import suggestion

Rule = Literal["exactly", "at least", "at most"]


@dataclass(frozen=True)
class Pin:
    candidate: str
    year: int
    units: int
    rule: Rule = "exactly"


def with_bans(case: Case, names: Collection[str]) -> Case:
    """The case in which those candidates are never built, even where it had a minimum for them."""
    if not names:
        return case
    _check_names(case, names)
    tables = case.tables()
    for row in tables["candidates"]:
        if row["name"] in names:
            row |= {"max_units_total": 0, "min_units_per_stage": 0}
    tables["trends"] = [
        trend
        for trend in tables["trends"]
        if trend["name"] not in names or trend["column"] != "min_units_per_stage"
    ]
    return build_case(tables)


def with_pins(case: Case, pins: Iterable[Pin]) -> Case:
    """Pins only narrow the construction limits. Raises InputError for one that leaves nothing."""
    candidates = {candidate.name: candidate for candidate in case.candidates}
    ranges: dict[tuple[str, int], tuple[int, int]] = {}
    for pin in pins:
        _check_names(case, [pin.candidate])
        if pin.year not in case.years:
            raise InputError(f"no stage starts in {pin.year}")
        place = pin.candidate, pin.year
        fewest, most = ranges.get(place) or case.build_range(candidates[pin.candidate], pin.year)
        low = fewest if pin.rule == "at most" else max(fewest, pin.units)
        high = most if pin.rule == "at least" else min(most, pin.units)
        if low > high:
            source = "another pin allows" if place in ranges else "its construction limits allow"
            allowed = f"{fewest} to {most}" if fewest < most else f"only {most}" if most else "none"
            raise InputError(
                f"{pin.candidate} can't be pinned at {pin.rule} {pin.units} in {pin.year}: "
                f"{source} {allowed} then."
            )
        ranges[place] = low, high
        pinned = sum(fewest for (name, _), (fewest, _) in ranges.items() if name == pin.candidate)
        if (total := candidates[pin.candidate].max_units_total) is not None and pinned > total:
            allowed = f"at most {total} may be built in all" if total else "it is never to be built"
            raise InputError(f"{pin.candidate} can't be pinned in {pin.year}: {allowed}.")
    return with_build_ranges(case, ranges) if ranges else case


def with_first_stage(case: Case, builds: Mapping[str, int]) -> Case:
    return with_pins(case, (Pin(name, case.years[0], units) for name, units in builds.items()))


def _check_names(case: Case, names: Iterable[str]) -> None:
    known = [candidate.name for candidate in case.candidates]
    for name in names:
        if name not in known:
            raise InputError(f"'{name}' is not a candidate of this case.{suggestion(name, known)}")
