"""Puts imported plants and hourly profiles into a draft."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from gep.case.draft import Draft, Row
from gep.case.profiles import WEATHER_YEAR
from gep.case.renames import carry_over

_LEAP_DAY = 59 * 24  # its first hour


def with_plants(
    draft: Draft,
    table: str,
    plants: Sequence[Row],
    typical: Mapping[str, Sequence[str]],
    keep: bool,
) -> tuple[Draft, list[str]]:
    """The draft with these plants in a table, after its own if `keep`, and what else changed.

    `typical` gives, by plant, the columns to mark for review.
    """
    rows = list(draft.tables[table]) if keep else []
    taken = {row["name"] for row in draft.with_tables(**{table: rows}).plants}
    marks = [mark for mark in draft.typical if mark[0] in taken]
    notes = []
    for plant in plants:
        name = free_name(plant["name"], taken)
        if name != plant["name"]:
            notes.append(f"The case already has a '{plant['name']}', so this one is '{name}'.")
        taken.add(name)
        rows.append(plant | {"name": name})
        marks += [(name, column, plant[column]) for column in typical.get(plant["name"], ())]
    changed = replace(draft.with_tables(**{table: rows}), typical=tuple(marks))
    # A minimum share of a fuel that no plant uses any more could never be met.
    dropped = {row["fuel"] for row in draft.plants} - {row["fuel"] for row in changed.plants}
    fuels = draft.tables["fuels"]
    notes += [
        f"No plant uses '{row['name']}' any more, so its price and limits are removed."
        for row in fuels
        if row["name"] in dropped
    ]
    changed = changed.with_tables(fuels=[row for row in fuels if row["name"] not in dropped])
    changed, carried = carry_over(draft, changed)
    return changed, notes + carried


def free_name(wanted: str, taken: Container[str]) -> str:
    names = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
    return next(name for name in names if name not in taken)


def with_profile(draft: Draft, name: str, hours: np.ndarray) -> tuple[Draft, list[str]]:
    """The draft with this profile, and what else changed. The load sets the year's length."""
    if WEATHER_YEAR in draft.tables["profiles"]:
        return _in_every_weather_year(draft, name, hours)
    profiles = dict(draft.tables["profiles"]) | {name: hours}
    length = len(profiles.get("load", next(iter(profiles.values()))))
    notes = []
    for each, values in profiles.items():
        if len(values) != length:
            profiles[each] = _fitted(values, length)
            notes.append(
                f"'{each}' has {len(values):,} hours, and was fitted to the case's {length:,} "
                f"by {_fitting(len(values), length)}."
            )
    if name == "load" and draft.settings["load_shape"] != "hourly":
        notes.append("The load shape becomes hourly. The peaks stay those of the Demand page.")
        draft = draft.with_settings(load_shape="hourly")
    return draft.with_tables(profiles=profiles), notes


def _in_every_weather_year(draft: Draft, name: str, hours: np.ndarray) -> tuple[Draft, list[str]]:
    profiles = draft.tables["profiles"]
    years = [_fitted(hours, rows.stop - rows.start) for rows in profiles.years.values()]
    notes = [f"'{name}' is the same in all {len(years)} weather years."] * (len(years) > 1)
    return draft.with_tables(profiles=dict(profiles) | {name: np.concatenate(years)}), notes


def _fitting(hours: int, length: int) -> str:
    """What `_fitted` does, in words."""
    verb, leap_day = ("repeating", 28) if hours < length else ("leaving out", 29)
    days = {8784: f"{leap_day} February", 8736: "the last day"}
    return f"{verb} {' and '.join(day for n, day in days.items() if n in (hours, length))}"


def _fitted(hours: np.ndarray, length: int) -> np.ndarray:
    if len(hours) == length:
        return hours
    if len(hours) == 8784:
        hours = np.delete(hours, slice(_LEAP_DAY, _LEAP_DAY + 24))
    elif len(hours) == 8736:
        hours = np.append(hours, hours[-24:])
    if length == 8784:
        return np.insert(hours, _LEAP_DAY, hours[_LEAP_DAY - 24 : _LEAP_DAY])
    return hours[:length]
