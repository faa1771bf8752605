"""Moves a year of hours to another time zone."""

import re

import numpy as np

from gep.case import InputError
from gep.files.importers.guesses import Guesses
from gep.files.importers.hourly.periods import is_coarse
from gep.files.importers.hourly.times import Times

SHIFT = "--shift"


def chosen_shift(times: Times, guesses: Guesses, notes: list[str]) -> float:
    options = [str(hours) for hours in range(-12, 15)]
    answer = guesses.one(SHIFT, "Time shift (hours)", options, "0", takes_any=True) or "0"
    if not re.fullmatch(r"[+-]?([01]?[0-9]|2[0-3])(\.[0-9]+)?", answer):
        raise InputError(f"time shift: expected hours from -23 to 23, found '{answer}'")
    if shift := float(answer):
        moved = f"{abs(shift):g} h {'later' if shift > 0 else 'earlier'}"
        notes.append(f"Every value was moved {moved}; each year's ends wrap round.")
    elif times.is_utc and not is_coarse(times.minutes, 0):
        notes.append(
            "The file's times are UTC, and were used as they are. For local time, give its "
            f"hours ahead of UTC {guesses.how(SHIFT, 'HOURS')}."
        )
    return shift


def shifted(hours: np.ndarray, shift: float) -> np.ndarray:
    """Later by `shift` hours. A part of an hour is shared between two."""
    whole, part = divmod(shift, 1)
    moved = np.roll(hours, int(whole), axis=-1)
    return (1 - part) * moved + part * np.roll(moved, 1, axis=-1) if part else moved
