"""Invented hours, and a short way to import them."""

from datetime import datetime, timedelta

import numpy as np

from gep.files.importers.guesses import Guesses
from gep.files.importers.hourly.importer import import_hours

HOUR = timedelta(hours=1)
# Output per MW installed. The sun is highest from 12:00 to 13:00.
SUN = np.tile([0] * 7 + [0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.7, 0.6, 0.5, 0.3, 0.1] + [0] * 6, 365)
WIND = np.round(0.4 + 0.3 * np.sin(np.arange(8760) / 37), 2)


def shape(hours=8760):
    """Load that differs in every hour, so that any shift shows."""
    return 1000 + np.arange(hours) % 24 * 10 + np.arange(hours) / 64


def times(count=8760, start=datetime(2021, 1, 1), step=HOUR):
    return [start + n * step for n in range(count)]


def file(header, *columns, foot="", separator=","):
    rows = (separator.join(map(str, row)) for row in zip(*columns, strict=True))
    return "\n".join([header, *rows, foot]).encode(), "a.csv"


def answers(**flags):
    """`header_row=3` stands for --header-row 3, and `map_time="t"` for --map time=t."""
    return Guesses(
        {
            "--" + flag.replace("map_", "map ").replace("_", "-"): (
                value if isinstance(value, list) else [str(value)]
            )
            for flag, value in flags.items()
            if value is not None
        }
    )


def read(data, name, profile=None, **flags):
    return import_hours(data, name, answers(**flags), profile)


def values(data, name, profile=None, **flags):
    (column,) = read(data, name, profile, **flags).profiles.numeric.values()
    return column


def said(result, words):
    return any(words in note for note in result.notes)
