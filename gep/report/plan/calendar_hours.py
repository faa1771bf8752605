"""A year's hours on a calendar. Profiles start on 1 January; the year itself is never shown."""

import numpy as np
import pandas as pd

WEEK = 168


def dates_of(hours: int) -> pd.DatetimeIndex:
    return pd.date_range("2024" if hours == 8784 else "2023", periods=hours, freq="h")


def hours_in(week: int, hours: int) -> np.ndarray:
    """`week` counts from 0. The last takes the odd days."""
    return np.arange(week * WEEK, hours if week == 51 else (week + 1) * WEEK)


def week_names(hours: int) -> list[str]:
    """Such as "8 Jan to 14 Jan"."""
    dates = dates_of(hours)
    spans = (dates[hours_in(week, hours)] for week in range(52))
    return [f"{span[0].day} {span[0]:%b} to {span[-1].day} {span[-1]:%b}" for span in spans]


def hardest_week(shortage_chance: np.ndarray, load: np.ndarray) -> int:
    """The one with the most expected hours short or, if there are none, the highest load."""
    risk = [shortage_chance[hours_in(week, len(load))].sum() for week in range(52)]
    return int(np.argmax(risk)) if max(risk) > 0 else min(int(load.argmax()) // WEEK, 51)


def by_month_and_hour(values: np.ndarray) -> np.ndarray:
    """Sums, in 12 rows of 24."""
    dates, sums = dates_of(len(values)), np.zeros((12, 24))
    np.add.at(sums, (dates.month - 1, dates.hour), values)
    return sums
