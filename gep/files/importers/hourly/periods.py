"""Spreads daily, weekly or monthly river flow over the hours."""

import numpy as np

from gep.case import InputError
from gep.files.importers.hourly.timestamps import DAY, day_number
from gep.files.importers.hourly.year import COMMON_YEAR, LEAP_YEAR, step_of, year_of

_MONTH = 28 * DAY  # the shortest
_MOST_HOURS = 300 * 8784


def is_coarse(minutes: np.ndarray | None, rows: int) -> bool:
    """Whether the readings are a day or more apart."""
    return period_starts(minutes, rows) is not None


def period_starts(minutes: np.ndarray | None, rows: int) -> np.ndarray | None:
    """The start of each row's day, week or month, or None for finer readings."""
    if minutes is not None:
        return minutes // DAY * DAY if DAY <= (step_of(minutes) or 0) <= 31 * DAY else None
    if rows == 12:
        return np.array([day_number(COMMON_YEAR, month, 1) for month in range(1, 13)], float)
    if rows not in (52, 53, 365, 366):
        return None
    new_year = day_number(LEAP_YEAR if rows == 366 else COMMON_YEAR, 1, 1)
    return new_year + np.arange(float(rows)) * DAY * (7 if rows < 365 else 1)


def held_for_hours(
    starts: np.ndarray, values: np.ndarray, is_amount: bool, name: str, notes: list[str]
) -> tuple[np.ndarray, np.ndarray]:
    """The minutes and rates of hourly readings that keep each period's mean, or its total."""
    step = step_of(starts) or DAY
    values = values[~np.isnan(starts)]
    starts = starts[~np.isnan(starts)].astype(np.int64)
    ends = _ends(starts, step)
    if step >= _MONTH:  # whichever of its days a month is dated by
        months = starts.astype("datetime64[m]").astype("datetime64[M]")
        starts, ends = (
            each.astype("datetime64[m]").astype(np.int64) for each in (months, months + 1)
        )
    hours = (ends - starts) // 60
    if hours.sum() > _MOST_HOURS:
        raise InputError(f"{name} has more than 300 years of readings; expected one river's")
    period = "month" if step >= _MONTH else "day" if step == DAY else f"{step // DAY}-day period"
    how = "total was spread evenly over" if is_amount else "flow was held for all"
    notes.append(f"Each {period}'s {how} its hours.")
    into_period = np.arange(hours.sum()) - np.repeat(np.cumsum(hours) - hours, hours)
    minutes = np.repeat(starts, hours) + 60.0 * into_period
    # The week at a year's end stands for more or fewer days than its total was measured in.
    measured = 7 * 24 if step == 7 * DAY else hours
    return minutes, np.repeat(values / measured if is_amount else values, hours)


def _ends(starts: np.ndarray, step: int) -> np.ndarray:
    """Weeks and ten-day periods stretch or shrink a little to fill their months and years."""
    slack = 2 * DAY * (step >= 5 * DAY)
    distinct = np.unique(starts)
    last = distinct[-1] + step
    new_year = day_number(year_of(int(distinct[-1])) + 1, 1, 1)
    whole_year = new_year if new_year >= last else distinct[0] + 365 * DAY
    following = np.append(distinct[1:], max(last, whole_year)).astype(np.int64)
    ends = following[np.searchsorted(distinct, starts)]
    return np.where(ends - starts <= step + slack, ends, starts + step)
