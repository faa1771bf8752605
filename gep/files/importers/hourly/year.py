"""Turns timed readings into one value for each hour of a year."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gep.case import InputError
from gep.case.fields import YEAR_LENGTHS
from gep.files.importers.hourly.timestamps import DAY, day_number, time_text

_ZONE_SLACK = 14 * 60  # a local year, stamped in another time zone, misses this much at one end
COMMON_YEAR, LEAP_YEAR = 2001, 2004  # stand in where a file's dates have no year, or many
_NIGHT = (23, 0, 1, 2, 3)  # the hours at which clocks are changed


class SharedTimes(InputError):
    """Rows of several series that nothing has told apart."""


@dataclass
class Readings:
    """Values by the minute at which their interval starts."""

    minutes: np.ndarray
    values: np.ndarray
    step: int
    name: str
    notes: list[str]
    is_typical: bool = False  # its months come from different years

    @cached_property
    def start(self) -> int:
        return int(self.minutes.min())

    @cached_property
    def end(self) -> int:
        return int(self.minutes.max()) + self.step

    def years(self) -> list[int]:
        """The calendar years that the times span, or else the one that a year's data ends in."""
        # Only those with readings: one mistyped date may span thousands.
        found = np.unique(self.minutes.astype("datetime64[m]").astype("datetime64[Y]").astype(int))
        whole = [year for year in (found + 1970).tolist() if self._spans(year)]
        if not whole and self.end - self.start >= 365 * DAY:
            return [year_of(self.end - 183 * DAY)]
        return whole

    def share_of(self, year: int) -> float:
        """The share of a calendar year's hours that have a reading."""
        start, end = _new_year(year), _new_year(year + 1)
        known = (self.minutes >= start) & (self.minutes < end) & ~np.isnan(self.values)
        return len(np.unique(self.minutes[known] // 60)) * 60 / (end - start)

    def hours_of(
        self, year: int, clean: Callable[[np.ndarray], np.ndarray]
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each hour's mean, or NaN, from 1 January on; and the minute at which it starts."""
        start, end = self._window(year)
        inside = (self.minutes >= start) & (self.minutes < end)
        minutes, values = self._on_one_clock(self.minutes[inside], clean(self.values[inside]))
        starts = np.arange(start, end, 60)
        means = self.hourly_means(minutes - start, values, len(starts))
        leap_day = (starts >= (feb_29 := day_number(year, 2, 29))) & (starts < feb_29 + DAY)
        if len(starts) == 8784 and leap_day.any() and not (minutes // DAY == feb_29 // DAY).any():
            self.notes.append("29 February is not in the file, so the year has 8,760 hours.")
            means, starts = means[~leap_day], starts[~leap_day]
        january = int(np.argmax(starts >= _new_year(year_of(end - 1))))
        return np.roll(means, -january), np.roll(starts, -january)

    def _spans(self, year: int) -> bool:
        start, end = _new_year(year), _new_year(year + 1)
        if self.start == start and (self.end - start) / 60 in YEAR_LENGTHS:
            return True
        return self.start <= start + _ZONE_SLACK and self.end >= end - _ZONE_SLACK

    def _window(self, year: int) -> tuple[int, int]:
        start, end = _new_year(year), _new_year(year + 1)
        length = self.end - self.start
        is_one_year = length / 60 in YEAR_LENGTHS and self.start % 60 == 0
        if is_one_year and self.start == start:
            if self.end < end:
                self.notes.append(
                    f"The file ends on {time_text(self.end)}, "
                    f"so the year has {length // 60:,} hours."
                )
            return start, min(self.end, end)
        if self._spans(year) and not (is_one_year and length == end - start):
            return start, end
        end = -(-self.end // 60) * 60
        has_leap_day = any(
            end - 366 * DAY <= day_number(y, 2, 29) < end for y in (year - 1, year, year + 1)
        )
        start = end - (366 if has_leap_day and length >= 366 * DAY else 365) * DAY
        self.notes.append(
            f"The file holds no whole calendar year. The year from {time_text(start)} "
            f"to {time_text(end)} was used, rearranged to start on 1 January."
        )
        return start, end

    def _on_one_clock(
        self, minutes: np.ndarray, values: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Undoes summer time, which skips one night hour and repeats another."""
        again = np.ones(len(minutes), bool)
        again[np.unique(minutes, return_index=True)[1]] = False
        repeated = [hour for hour in np.unique(minutes[again] // 60) if _is_change_hour(hour)]
        if len(repeated) != 1:
            return minutes, values
        back, hours = repeated[0], minutes // 60
        # The skipped hour has no row, or one without a value; the hours around it have rows.
        listed, measured = set(hours.tolist()), set(hours[~np.isnan(values)].tolist())
        skipped = [
            hour
            for hour in range(hours.min(), hours.max())
            if hour not in measured
            and {hour - 1, hour + 1} <= listed
            and _is_change_hour(hour)
            and abs(hour - back) > 100 * 24
        ]
        if not skipped:
            return minutes, values
        forward = min(skipped, key=lambda hour: (_weekday(hour) != _weekday(back), hour in listed))
        self.notes.append(
            f"Clock changes: {time_text(forward * 60)} is skipped and "
            f"{time_text(back * 60)} comes twice. Every measured hour was kept, in order."
        )
        after_back = (hours > back) | (again & (hours == back))
        shifted = minutes + 60 * after_back - 60 * (hours > forward)
        return shifted[hours != forward], values[hours != forward]

    def hourly_means(self, minutes: np.ndarray, values: np.ndarray, hours: int) -> np.ndarray:
        minutes, values = minutes[~np.isnan(values)], values[~np.isnan(values)]
        times, first, slot = np.unique(minutes, return_index=True, return_inverse=True)
        differing = len(np.unique(slot[values != values[first][slot]]))
        if differing > len(times) / 20:
            raise SharedTimes(
                f"{self.name} has different values for the same time in {differing:,} places; "
                "expected one value for each hour or part of one"
            )
        if repeats := len(minutes) - len(times):
            self.notes.append(f"Rows that repeat a time were averaged with it: {repeats:,} in all.")
        values = np.bincount(slot, values) / np.bincount(slot)
        counts = np.bincount(times // 60, minlength=hours)
        if partial := int(((counts > 0) & (counts < 60 // self.step)).sum()):
            self.notes.append(f"Hours with only some of their readings: {partial:,}.")
        sums = np.bincount(times // 60, values, hours)
        return np.divide(sums, counts, out=np.full(hours, np.nan), where=counts > 0)


def step_of(minutes: np.ndarray) -> int | None:
    """The usual minutes from one time to the next."""
    steps, counts = np.unique(np.diff(np.unique(minutes[~np.isnan(minutes)])), return_counts=True)
    return max(int(steps[counts.argmax()]), 1) if len(steps) else None


def runs_to_midnight(minutes: np.ndarray) -> bool:
    """A file that runs from just after one midnight up to another stamps its intervals' ends."""
    step = step_of(minutes)
    return bool(step and np.nanmin(minutes) % DAY == step and np.nanmax(minutes) % DAY == 0)


def timed_readings(
    minutes: np.ndarray, values: np.ndarray, hour_ending: bool, name: str, notes: list[str]
) -> Readings:
    """Readings in order of time, without the rows that have none. Raises InputError."""
    timed, step = ~np.isnan(minutes), step_of(minutes)
    if lost := int((~timed & ~np.isnan(values)).sum()):
        notes.append(f"Rows without a readable time were left out: {lost:,} in all.")
    if step is None:
        raise InputError(f"{name} is shorter than a year: it has fewer than two readable times")
    if 60 % step:
        raise InputError(f"{name} has a value every {step / 60:g} hours; expected hourly or finer")
    minutes, values = minutes[timed].astype(np.int64), values[timed]
    if minutes[0] > minutes[-1]:
        minutes, values = minutes[::-1], values[::-1]
    if hour_ending:
        minutes = minutes - step
        notes.append("Each time was taken as the end of its interval.")
    months = minutes.astype("datetime64[m]").astype("datetime64[M]")
    if not _is_typical_year(months.astype(np.int64)):
        return Readings(minutes, values, step, name, notes)
    notes.append("The months come from different years, and were joined into one typical year.")
    same_months = np.datetime64(f"{COMMON_YEAR}-01") + months.astype(np.int64) % 12
    moved = same_months + (minutes.astype("datetime64[m]") - months)
    kept = moved.astype("datetime64[M]") == same_months  # all but 29 February
    return Readings(moved[kept].astype(np.int64), values[kept], step, name, notes, True)


def _is_typical_year(months: np.ndarray) -> bool:
    """Whether each month is there once, but not all in a row. A few hours may spill over."""
    found, counts = np.unique(months, return_counts=True)
    full = found[counts > counts.max() / 10]
    return len(full) == len(set(full % 12)) == 12 and full[-1] - full[0] > 11


def _new_year(year: int) -> int:
    return int(np.datetime64(f"{year:04}-01-01", "m").astype(np.int64))


def year_of(minute: int) -> int:
    return int(np.datetime64(minute, "m").astype("datetime64[Y]").astype(np.int64)) + 1970


def _weekday(hour: int) -> int:
    return (hour + 1) // 24 % 7  # 23:00 belongs to the night that follows


def _is_change_hour(hour: int) -> bool:
    month = int(time_text(hour * 60)[5:7])
    return hour % 24 in _NIGHT and month in (2, 3, 4, 9, 10, 11)
