"""A year of hourly load, or of wind or solar output, from a grid operator's file."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from gep.case import InputError
from gep.case.fields import TABLES, YEAR_LENGTHS
from gep.files.importers.hourly.choice import (
    SUM,
    best_columns,
    chosen_columns,
    chosen_zones,
    names_output,
    unit_in,
    zone_names,
)
from gep.files.importers.hourly.gaps import filled, without_faults
from gep.files.importers.hourly.layout import HourlyTable, read_hourly_table
from gep.files.importers.hourly.timestamps import time_text
from gep.files.importers.hourly.year import Readings, timed_readings
from gep.files.tabular.grid import key_of, text_of


@dataclass(frozen=True)
class Survey:
    """What a file offers, and what to offer first. `SUM` is listed where adding up makes sense."""

    columns: tuple[str, ...]
    column: str
    zones: tuple[str, ...]  # empty unless rows of several zones share the same times
    zone: str | None
    years: tuple[int, ...]  # whole years only; empty if the file has no dates
    year: int | None


@dataclass(frozen=True, eq=False)
class HourlyImport:
    values: np.ndarray  # MW for load; from 0 to 1 for output
    peak_mw: float
    energy_gwh: float
    notes: tuple[str, ...]  # everything that was assumed or repaired

    @property
    def hours(self) -> int:
        return len(self.values)


def survey_file(data: bytes, name: str, output: bool = False) -> Survey:
    """The choices in a file of load or, with `output`, of wind, solar or hydro output."""
    file = read_hourly_table(data, name)
    best = best_columns(file, output)
    zones = zone_names(file)
    years: list[int] = []
    year = None
    if file.minutes is not None:
        readings = _readings(file, file.values(best[0]), zones[0] if zones else None, [])
        years = readings.years()
        year = _preferred_year(readings)
    return Survey(
        columns=(*file.columns, SUM) if len(best) > 1 else tuple(file.columns),
        column=best[0],
        zones=(*zones, SUM) if zones else (),
        zone=zones[0] if zones else None,
        years=tuple(years),
        year=year,
    )


def import_hours(
    data: bytes,
    name: str,
    column: str | None = None,
    year: int | None = None,
    zone: str | None = None,
    *,
    output: bool = False,
    capacity_mw: float | None = None,
) -> HourlyImport:
    """A year of load in MW or, with `output`, of output per MW installed.

    Peak and energy are those of the file's own figures. Raises InputError, also if a column or
    zone has to be chosen.
    """
    hours, notes = _import(read_hourly_table(data, name), output, column, year, zone)
    values = _per_mw(hours, capacity_mw, name, notes) if output else hours
    peak, energy = float(hours.max()), float(hours.sum() / 1000)
    return HourlyImport(values, peak, energy, tuple(dict.fromkeys(notes)))


def _per_mw(
    hours: np.ndarray, capacity_mw: float | None, name: str, notes: list[str]
) -> np.ndarray:
    peak = hours.max()
    if capacity_mw is not None:
        if not 0 < capacity_mw < np.inf:
            raise InputError(f"capacity: expected MW above 0, found {capacity_mw:g}")
        if peak > capacity_mw * 1.05:
            message = f"the output reaches {peak:,.6g} MW, but the capacity is {capacity_mw:,g} MW"
            raise InputError(f"{name}: {message}")
        notes.append(f"Output was divided by the capacity of {capacity_mw:,g} MW, and capped at 1.")
    elif peak > 1:
        notes.append(
            f"Output was divided by its highest value, {peak:,.6g}. If the installed capacity is "
            "larger, this overstates the output per MW: give the capacity."
        )
    else:
        notes.append("The values are from 0 to 1, and were taken as output per MW installed.")
    return np.minimum(hours / (capacity_mw or max(peak, 1)), 1)


def _import(
    file: HourlyTable, output: bool, column: str | None, year: int | None, zone: str | None
) -> tuple[np.ndarray, list[str]]:
    notes = list(file.notes)
    zones = zone_names(file)
    if column and not zone and key_of(column) in map(key_of, zones):
        column, zone = None, column
    if column is None and file.minutes is None and str(year) in file.columns:
        column, year = str(year), None  # a column for each year
    columns = chosen_columns(file, output, column, notes)
    picked = chosen_zones(file, zone, notes)
    if year is None and file.minutes is not None:
        year = _preferred_year(_readings(file, file.values(columns[0]), picked[0], []))
    parts = [
        _year_of_hours(file, output, heading, year, each, notes)
        for heading in columns
        for each in picked
    ]
    if len({len(part) for part in parts}) > 1:
        raise InputError(f"{file.name}: the zones cover different hours, so they can't be added")
    hours = np.sum(parts, axis=0)
    if not hours.max() > 0 or hours.min() < 0:
        raise InputError(f"{file.name}: column '{columns[0]}' is never above 0")
    if not output and hours.max() <= 1:
        notes.append(
            "No value is above 1: this looks like a shape, not MW. Give the peak yourself."
        )
    elif hours.max() > (most := TABLES["demand"].columns["peak_mw"].high):
        notes.append(f"The peak is above the limit of {most:,} MW for a case. Check the unit.")
    return hours, notes


def _year_of_hours(
    file: HourlyTable,
    output: bool,
    column: str,
    year: int | None,
    zone: str | None,
    notes: list[str],
) -> np.ndarray:
    values = file.values(column)
    cells = zip(file.columns[column], values, strict=True)
    if texts := sorted({text_of(cell)[:20] for cell, value in cells if value != value} - {""}):
        notes.append(f"Text in place of a number counts as missing: {', '.join(texts[:5])}.")
    clean = partial(_cleaned, output, column, notes)
    starts = None
    if file.minutes is None:
        if year is not None:
            notes.append(f"The file has no dates, so the year {year} made no difference.")
        hours, step = _undated_hours(file, clean(values[_in_zone(file, zone)]), notes)
    else:
        readings = _readings(file, values, zone, notes)
        year = _checked_year(readings, year, notes)
        (hours, starts), step = readings.hours_of(year, clean), readings.step
    hours = filled(hours, starts, f"{file.name}: column '{column}'", notes)
    return hours * _to_mw(column, step, notes)


def _cleaned(output: bool, column: str, notes: list[str], values: np.ndarray) -> np.ndarray:
    """Zero is a fault in load, but not in output, which shows by its name or its many nights."""
    stops = np.count_nonzero(np.diff((values == 0).astype(int)) == 1)
    is_output = output or bool(stops > 100) or names_output(column)
    return without_faults(values, is_output, notes)


def _undated_hours(
    file: HourlyTable, values: np.ndarray, notes: list[str]
) -> tuple[np.ndarray, int]:
    if (numbers := file.hour_numbers) is not None and np.nanmax(numbers) + 1 in YEAR_LENGTHS:
        readings = timed_readings(numbers * 60, values, False, file.name, notes)
        notes.append("The file has no dates; its hours were taken to start on 1 January.")
        return readings.hourly_means(readings.minutes, readings.values, readings.end // 60), 60
    per_hour = next((n for n in (1, 2, 4, 6, 12) if len(values) / n in YEAR_LENGTHS), None)
    if per_hour is None:
        cause = "is shorter than a year" if len(values) < 8760 else "is not one year"
        raise InputError(
            f"{file.name} {cause}: it has {len(values):,} rows and no dates; "
            "expected 8,736, 8,760 or 8,784 hours"
        )
    if per_hour > 1 and _is_daily_cycle(values, 24, 24 * per_hour):
        message = f"has no dates and seems to hold {per_hour} years; keep one, or add dates"
        raise InputError(f"{file.name} {message}")
    notes.append("The file has no dates; its rows were taken as one year from 1 January.")
    step = 60 // per_hour
    readings = Readings(np.arange(len(values)) * step, values, step, file.name, notes)
    return readings.hourly_means(readings.minutes, values, len(values) // per_hour), step


def _is_daily_cycle(values: np.ndarray, rows: int, or_rows: int) -> bool:
    """Whether the values repeat after `rows` about as well as after `or_rows`, or better."""
    change = [np.nansum(np.abs(values[lag:] - values[:-lag])) for lag in (rows, or_rows)]
    return bool(change[0] <= change[1] and change[1] > 0)


def _to_mw(column: str, step: int, notes: list[str]) -> float:
    unit = unit_in(column)
    factor, is_energy = unit or (1.0, False)
    if not unit:
        notes.append("The heading gives no unit; MW was assumed.")
    elif factor != 1:
        name = "GW" if factor > 1 else "kW" if factor == 0.001 else "W"
        notes.append(f"Values were converted from {name} to MW.")
    if step < 60 and is_energy:
        notes.append(f"Energy in {step}-minute intervals was added up by hour.")
        return factor * 60 / step
    if step < 60:
        notes.append(f"{step}-minute readings were averaged by hour.")
    return factor


def _in_zone(file: HourlyTable, zone: str | None) -> np.ndarray | slice:
    return slice(None) if zone is None else np.array(file.zones) == zone


def _readings(
    file: HourlyTable, values: np.ndarray, zone: str | None, notes: list[str]
) -> Readings:
    assert file.minutes is not None
    rows = _in_zone(file, zone)
    return timed_readings(file.minutes[rows], values[rows], file.hour_ending, file.name, notes)


def _preferred_year(readings: Readings) -> int | None:
    """The latest year that is nearly complete, or else the most complete."""
    return max(
        readings.years(), key=lambda year: (min(readings.share_of(year), 0.99), year), default=None
    )


def _checked_year(readings: Readings, year: int | None, notes: list[str]) -> int:
    years = readings.years()
    span = f"it runs from {time_text(readings.start)} to {time_text(readings.end)}"
    if not years or year is None:
        raise InputError(f"{readings.name} is shorter than a year: {span}")
    listed = ", ".join(map(str, years))
    if year not in years:
        message = f"does not hold the whole year {year}: {span}. Years to choose from: {listed}"
        raise InputError(f"{readings.name} {message}")
    if len(years) > 1 or readings.end - readings.start > 370 * 1440:
        notes.append(f"Used the year {year}. Whole years in the file: {listed}.")
    return year
