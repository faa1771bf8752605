"""Finds the times, the zones and the columns of values in a file of hourly data."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gep.case import InputError
from gep.files.cases.profiles_table import hourly_rows
from gep.files.importers.hourly.timestamps import (
    DAY,
    clock_minutes,
    day_number,
    is_clock_time,
    is_date,
    is_serial,
    read_stamps,
)
from gep.files.tabular.grid import (
    HEADER_ROWS,
    Cell,
    Grid,
    Unreadable,
    is_empty,
    key_of,
    text_of,
    words_of,
)
from gep.files.tabular.numbers import AmbiguousNumber, NumberReader, is_number, marks_in
from gep.files.tabular.reading import best_grid

_HOUR = re.compile(
    r"(settlement|trading)?(hour|hr|he|h|period|interval|hora|heure|stunde)s?"
    r"(ending|end|beginning|ofday|ofyear|index|number|no)?|t|time|timeindex|index|step|timestep"
)
_CALENDAR = {"year", "month", "day", "minute", "week", "weekday", "dayofweek", "dayofyear"}
_TIME_WORDS = {"time", "date", "datetime", "timestamp", "datum", "fecha", "utc"}
_ZONE_WORDS = {"zone", "area", "region", "country", "node", "ba", "respondent", "name", "type"}
_UNIT = re.compile(r"[kmg]wh?|pct|pu|h|")
_MOST_ZONES = 500


@dataclass
class HourlyTable:
    name: str
    columns: dict[str, list[Cell]]  # those that may hold load or output
    minutes: np.ndarray | None  # each row's time, if the file has dates
    hour_ending: bool  # whether the heading says that a time marks its interval's end
    hour_numbers: np.ndarray | None  # without dates: each row's hour of the year, from 0
    zones: list[str] | None  # each row's zone, if several share the same times
    notes: list[str]
    marks: set[str]

    def values(self, column: str) -> np.ndarray:
        """The column's numbers, with NaN where there is none."""
        return _numbers(self.columns[column], self.marks, f"{self.name}, column {column}")


def read_hourly_table(data: bytes, name: str) -> HourlyTable:
    grid = best_grid(data, name, lambda grid: len(grid.rows) * (len(grid.rows) > HEADER_ROWS))
    columns, notes = _columns(grid, name), grid.notes
    marks = marks_in(grid)
    columns = _one_row_per_hour(columns, notes)
    minutes, used = _times(columns, marks, name, notes)
    hour_ending = any(re.search(r"\b(ending|end|he)\b", " ".join(words_of(h))) for h in used[:1])
    counter = _counter(columns, marks) if minutes is None else None
    values = {
        heading: cells
        for heading, cells in columns.items()
        if heading not in (*used, counter and counter[0]) and _holds_values(heading, cells)
    }
    if not values:
        found = ", ".join(list(columns)[:20])
        raise InputError(f"{name} has no column of load or output figures; its columns are {found}")
    zones = _zones({h: c for h, c in columns.items() if h not in (*values, *used)}, minutes)
    return HourlyTable(
        name, values, minutes, hour_ending, counter and counter[1], zones, notes, marks
    )


def _sample(cells: list[Cell]) -> list[Cell]:
    filled = [cell for cell in cells if cell != ""]
    return filled[:: max(1, len(filled) // 199)]


def _mostly(test: Callable[[Cell], bool], cells: list[Cell]) -> bool:
    sample = _sample(cells)
    return sum(map(test, sample)) > len(sample) / 2


def _is_figure(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell) or is_clock_time(cell)


def _filled_cells(row: list[Cell]) -> int:
    return len(row) - row.count("")


def _columns(grid: Grid, name: str) -> dict[str, list[Cell]]:
    """The cells under each heading. Repeated and missing headings are numbered."""
    top, headings = _headings(grid.rows, name)
    body = hourly_rows(grid.rows[top:])
    width = max(len(headings), Counter(map(len, body)).most_common(1)[0][0] * (not headings))
    for number, row in enumerate(body, 1):
        if not is_empty(row[width:]) and any(map(_is_figure, row)):
            raise InputError(
                f"{name}, row {number}: has {len(row)} cells, but the header has {width}. "
                "A number with a comma in it needs quotation marks."
            )
    columns: dict[str, list[Cell]] = {}
    for position in range(width):
        given = "".join(headings[position : position + 1]) or f"column {position + 1}"
        heading = f"{given} (column {position + 1})" if given in columns else given
        columns[heading] = [row[position] if position < len(row) else "" for row in body]
    return columns


def _headings(rows: list[list[Cell]], name: str) -> tuple[int, list[str]]:
    """Where the data starts, and the headings above it, with any row of units joined on."""
    filled = [n for n, row in enumerate(rows[: 3 * HEADER_ROWS]) if not is_empty(row)]
    later = [rows[n] for n in filled[len(filled) // 2 :]]
    counts = Counter(n for row in later for n, cell in enumerate(row) if _is_figure(cell))
    figures = [n for n, count in counts.items() if count == max(counts.values())]

    def is_data(row: list[Cell]) -> bool:
        cells = [text_of(row[n]) for n in figures if n < len(row)]
        cells = [cell for cell in cells if key_of(cell) not in ("", "na", "nan", "null")]
        is_title = len(row) < len(later[-1]) and len(cells) < len(figures)
        return bool(cells) and not is_title and all(map(_is_figure, cells))

    # A row of data can't have a heading right below it.
    starts = (
        n
        for n, below in zip(filled, filled[1:] + filled[-1:], strict=True)
        if is_data(rows[n]) and (n != filled[0] or is_data(rows[below]))
    )
    top = next(starts, None)
    if top is None:
        raise InputError(f"{name} has no rows of figures; expected a year of hourly values")
    # A first row with a bad cell is still data, if a full row of headings stands above it.
    for before, row in reversed(list(pairwise(n for n in filled if n < top))):
        has_figures = any(map(_is_figure, rows[row]))
        if not has_figures or _filled_cells(rows[before]) < max(_filled_cells(rows[row]), 2):
            break
        top = row
    above = [list(map(text_of, rows[n])) for n in filled if n < top][-2:]
    if not above:
        return top, []
    if (
        len(above) == 2
        and len(above[0]) == len(above[1])
        and all(_UNIT.fullmatch(key_of(cell)) for cell in above[1])
        and above[0].count("") <= above[1].count("")
    ):
        joined = zip(*above, strict=True)
        return top, [f"{title} ({unit})" if key_of(unit) else title for title, unit in joined]
    return top, above[-1]


def _one_row_per_hour(columns: dict[str, list[Cell]], notes: list[str]) -> dict[str, list[Cell]]:
    """Unfolds a table that has a row for each day and a column for each hour."""
    pattern = re.compile(r"(?:h|he|hr|hour)?[ _]?(\d\d?)(?::00){0,2}", re.IGNORECASE)
    hours = {h: int(match[1]) for h in columns if (match := pattern.fullmatch(h))}
    others = {h: cells for h, cells in columns.items() if h not in hours}
    if sorted(hours.values()) not in (list(range(24)), list(range(1, 25))):
        return columns
    if any(_HOUR.fullmatch(key_of(h)) for h in others) or len(next(iter(columns.values()))) > 8000:
        return columns  # 24 numbered zones
    notes.append("Each row was read as a day, and its 24 columns as the hours.")
    days = list(zip(*(columns[h] for h in sorted(hours, key=hours.__getitem__)), strict=True))
    kept = {h: cells for h, cells in others.items() if not _holds_values(h, cells)}
    return {h: [cell for cell in cells for _ in range(24)] for h, cells in kept.items()} | {
        "hour": [float(hour) for _ in days for hour in range(24)],
        "value": [cell for day in days for cell in day],
    }


def _times(
    columns: dict[str, list[Cell]], marks: set[str], name: str, notes: list[str]
) -> tuple[np.ndarray | None, list[str]]:
    """Each row's time, and the columns that give it."""
    keys = {key_of(heading): heading for heading in reversed(columns)}
    dated = [
        heading
        for heading, cells in columns.items()
        if _mostly(is_date, cells) or (_is_about_time(heading) and _mostly(is_serial, cells))
    ]
    if dated:
        # Of several, the one with times in it; then local time, in which the year is meant.
        used = [min(dated, key=lambda h: (not _has_times(columns[h]), "utc" in words_of(h)))]
        stamps = read_stamps(columns[used[0]], name)
        minutes = stamps.minutes
        notes += stamps.notes
    elif {"year", "month", "day"} <= set(keys):
        used = [keys["year"], keys["month"], keys["day"]]
        parts = zip(*(_numbers(columns[heading], marks, name) for heading in used), strict=True)
        minutes = np.array([day_number(*day) for day in parts])
    else:
        return _hours_of_years(columns, keys, marks, name)
    if not np.nansum(minutes % DAY):
        clock = [
            h for h, cells in columns.items() if h not in dated and _mostly(is_clock_time, cells)
        ]
        numbered = [h for h in columns if h not in dated and _HOUR.fullmatch(key_of(h))]
        if clock:
            minutes = minutes + clock_minutes(columns[clock[0]])
            used = [clock[0], *used]
        elif numbered:
            extra = _numbers(columns[keys["minute"]], marks, name) if "minute" in keys else 0
            minutes = minutes + _period_starts(_numbers(columns[numbered[0]], marks, name)) + extra
            used = [*used, numbered[0]]
    return minutes, used


def _hours_of_years(
    columns: dict[str, list[Cell]], keys: dict[str, str], marks: set[str], name: str
) -> tuple[np.ndarray | None, list[str]]:
    """The times in a file of several years that numbers the hours of each."""
    hour = next((heading for heading in columns if _HOUR.fullmatch(key_of(heading))), None)
    if hour is None or "year" not in keys:
        return None, []
    years, hours = (_numbers(columns[heading], marks, name) for heading in (keys["year"], hour))
    known = hours[~np.isnan(hours)]
    if len(set(years[~np.isnan(years)])) < 2 or not 8735 <= known.max(initial=0) <= 8784:
        return None, []
    starts = np.array([day_number(year, 1, 1) for year in years])
    return starts + (hours - min(known.min(), 1)) * 60, [keys["year"], hour]


def _has_times(cells: list[Cell]) -> bool:
    return len(set(cells[:: max(1, len(cells) // 20_000)])) > 1 and any(
        re.search(r"\d[ T].*[1-9]|^\d{5}[.,]|^\d{9}", text_of(cell)) for cell in _sample(cells)
    )


def _period_starts(periods: np.ndarray) -> np.ndarray:
    """Minutes after midnight of hours, or shorter periods, that are numbered from 0 or 1."""
    known = periods[~np.isnan(periods)]
    if not len(known) or known.max() > 1440:  # hours of the year
        return (periods - known.min(initial=1)) % 24 * 60
    per_day = min((24, 48, 96, 144, 288), key=lambda count: abs(count - known.max()))
    periods = periods - min(known.min(), 1)
    return np.minimum(periods, per_day - 1) * (DAY // per_day)  # a day of 25 hours repeats its last


def _is_about_time(heading: str) -> bool:
    return bool(_TIME_WORDS & set(words_of(heading)) or _HOUR.fullmatch(key_of(heading)))


def _holds_values(heading: str, cells: list[Cell]) -> bool:
    is_calendar = key_of(heading) in _CALENDAR or _HOUR.fullmatch(key_of(heading))
    is_label = bool(re.search(r"\b(id|ptid|code)$", " ".join(words_of(heading))))
    if is_calendar or is_label or key_of(heading) in _ZONE_WORDS or _mostly(is_date, cells):
        return False
    if "actual" in words_of(heading):
        return True  # even if it is empty: a forecast must not slip into its place
    return any(is_number(cell) or isinstance(cell, Unreadable) for cell in _sample(cells))


def _counter(columns: dict[str, list[Cell]], marks: set[str]) -> tuple[str, np.ndarray] | None:
    """A column that numbers the hours of the year."""
    for position, (heading, cells) in enumerate(columns.items()):
        is_named = _HOUR.fullmatch(key_of(heading))
        if len(columns) > 1 and (is_named or position == 0):
            numbers = _numbers(cells, marks or {"."}, heading)
            known = numbers[~np.isnan(numbers)]
            counts = len(known) > len(cells) * 0.99 and not (known % 1).any()
            if counts and known.min() in (0, 1) and len(set(known)) > len(known) * 0.99:
                return heading, numbers - known.min()
    return None


def _zones(labels: dict[str, list[Cell]], minutes: np.ndarray | None) -> list[str] | None:
    """The labels that best tell apart the rows that share a time."""
    if minutes is None:
        times: list[object] = next(
            ([*cells] for h, cells in labels.items() if _HOUR.fullmatch(key_of(h))), []
        )
    else:
        times = np.nan_to_num(minutes).tolist()
    options = [
        cells
        for heading, cells in labels.items()
        if 1 < len(set(cells)) <= _MOST_ZONES
        and key_of(heading) not in _CALENDAR
        and not _is_about_time(heading)
        and (minutes is not None or _ZONE_WORDS & set(words_of(heading)))
    ]
    if not times or not options:
        return None
    best = max(options, key=lambda cells: len(set(zip(times, cells, strict=True))))
    tells_apart = len(set(zip(times, best, strict=True))) > 1.05 * len(set(times))
    return list(map(text_of, best)) if tells_apart else None


def _numbers(cells: list[Cell], marks: set[str], where: str) -> np.ndarray:
    read = NumberReader(cells, marks)
    known: dict[Cell, float] = {}
    for cell in dict.fromkeys(cells):
        if isinstance(cell, Unreadable) and "#" not in cell:  # #N/A is a missing value
            raise InputError(f"{where}, row {cells.index(cell) + 1}: is {cell}")
        try:
            number = read(cell)
        except AmbiguousNumber as error:
            raise InputError(f"{where}, row {cells.index(cell) + 1}: {error}") from error
        scale = 100 if str(cell).endswith("%") else 1
        known[cell] = np.nan if number is None or abs(number) > 1e15 else number / scale
    return np.array([known[cell] for cell in cells])
