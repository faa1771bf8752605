"""Which of a file's columns and zones is meant."""

import re
from collections.abc import Sequence

import numpy as np

from gep.case import InputError
from gep.case.problems import suggestion
from gep.files.importers.hourly.layout import HourlyTable
from gep.files.tabular.grid import is_total, key_of, words_of

SUM = "sum"  # in place of a column or a zone: add them up

_LOAD = r"load|demand|consum|last\b|verbrauch|carga|charge|consommation|\b(nd|tsd)\b"
_OUTPUT = r"wind|solar|pv\b|hydro|generation|output|electricity|inflow"
_MEASURED = r"actual|metered|measured|observed"
_BARE = rf"^(({_MEASURED}|value|[kmg]wh?) ?)+$"  # says that it is the figure, but not of what
_FORECAST = r"forecast|ahead|predict|estimat|prognos|prevision|schedul|\b(da|fcst)\b"
_NOT_POWER = r"price|lmp|temp|cost|\b(eur|usd)\b"
_PART = r"interchange|residual|unserved|\bshed|\bnet(\b|load|demand|gen)"
_UNIT = re.compile(r"(?:\b|load|demand|power)([kmg])w(h?)\b")
_WATTS = re.compile(r"[(\[]W(h?)[)\]]")  # a W on its own may be West


def unit_in(heading: str) -> tuple[float, bool] | None:
    """MW for each of the heading's unit, and whether that is a unit of energy."""
    if unit := _UNIT.search(" ".join(words_of(heading))):
        return {"k": 0.001, "m": 1.0, "g": 1000.0}[unit[1]], bool(unit[2])
    return (1e-6, bool(watts[1])) if (watts := _WATTS.search(heading)) else None


def names_output(heading: str) -> bool:
    return _says(heading, _OUTPUT) and not _says(heading, _LOAD)


def _says(heading: str, pattern: str) -> bool:
    return bool(re.search(pattern, " ".join(words_of(heading))))


def best_columns(file: HourlyTable, output: bool) -> list[str]:
    """The columns whose headings suit best, and equally well."""

    def merit(heading: str) -> tuple[bool, ...]:
        is_wanted = _says(heading, _OUTPUT if output else _LOAD)
        return (
            not _says(heading, _NOT_POWER),
            is_wanted or _says(heading, _BARE),
            not _says(heading, _PART) and not (output and _says(heading, _LOAD)),
            not _says(heading, _FORECAST),
            is_wanted,
            _says(heading, rf"{_MEASURED}|\b(total|system)\b"),
            _says(heading, _UNIT.pattern),
            not re.search(r".\(column \d+\)$", heading),  # a heading's second use
        )

    best = max(map(merit, file.columns))
    equals = [heading for heading in file.columns if merit(heading) == best]
    return _total_among(file, equals) or equals


def _total_among(file: HourlyTable, headings: list[str]) -> list[str]:
    """The column, if any, that is the sum of the others: adding it would count them twice."""
    if len(headings) < 3:
        return []
    try:
        values = np.nan_to_num([file.values(heading) for heading in headings])
    except InputError:
        return []  # reported if that column is chosen
    largest = int(values.sum(axis=1).argmax())
    agrees = np.isclose(values.sum(axis=0), 2 * values[largest], rtol=1e-3)[values[largest] > 0]
    return [headings[largest]] if agrees.sum() > 0.99 * len(agrees) else []


def chosen_columns(
    file: HourlyTable, output: bool, wanted: str | None, notes: list[str]
) -> list[str]:
    best = best_columns(file, output)
    if wanted is not None and (wanted in file.columns or key_of(wanted) != SUM):
        best = [_pick(wanted, list(file.columns), "column", file.name)]
    elif len(best) > 1 and wanted is None:
        raise InputError(
            f"{file.name} has several columns that could be meant: {_listed(best)}. "
            f"Choose one as the column, or '{SUM}' to add them up."
        )
    elif _says(best[0], _NOT_POWER) and not _says(best[0], _LOAD):
        raise InputError(
            f"{file.name} has no column that looks like power, only {_listed(list(file.columns))}. "
            "To use one all the same, choose it as the column."
        )
    used = f"The columns {_listed(best)} were added up" if best[1:] else f"Used column '{best[0]}'"
    others = [heading for heading in file.columns if heading not in best]
    notes.append(f"{used}; not used: {_listed(others)}." if others else f"{used}.")
    if _says(best[0], _FORECAST):
        notes.append("These values are a forecast, not a measurement.")
    return best


def chosen_zones(file: HourlyTable, wanted: str | None, notes: list[str]) -> Sequence[str | None]:
    zones = zone_names(file)
    if not zones:
        if wanted:
            notes.append(f"The file has no zones to choose from; '{wanted}' was ignored.")
        return [None]
    measured = [zone for zone in zones if not _says(zone, _FORECAST)] or zones
    if wanted is None and len(measured) == 1:
        notes.append(f"Used the rows marked '{measured[0]}', and not the forecast.")
        return measured
    if wanted is None:
        raise InputError(
            f"{file.name} holds several zones: {_listed(zones)}. "
            f"Choose one as the zone, or '{SUM}' to add them up."
        )
    if wanted not in zones and key_of(wanted) == SUM:
        zones = [zone for zone in measured if not is_total(zone)]
        notes.append(f"The zones {_listed(zones)} were added up.")
        return zones
    zone = _pick(wanted, zones, "zone", file.name)
    notes.append(f"Used zone '{zone}' of {len(zones)}.")
    return [zone]


def _pick(wanted: str, names: list[str], noun: str, file: str) -> str:
    """The name that is the same, the same but for spelling, or the only one to contain it."""
    key = key_of(wanted)
    for matches in (
        [name for name in names if name == wanted],
        [name for name in names if key_of(name) == key],
        [name for name in names if key in key_of(name)],
    ):
        if len(matches) == 1:
            return matches[0]
    hint = suggestion(wanted, names)
    raise InputError(f"{file} has no single {noun} '{wanted}'; it has {_listed(names)}.{hint}")


def _listed(names: Sequence[str]) -> str:
    more = f" and {len(names) - 12} more" if len(names) > 12 else ""
    return ", ".join(f"'{name}'" for name in names[:12]) + more


def zone_names(file: HourlyTable) -> list[str]:
    """In the file's order, but with forecasts last."""
    zones = (zone for zone in dict.fromkeys(file.zones or ()) if zone)
    return sorted(zones, key=lambda zone: _says(zone, _FORECAST))
