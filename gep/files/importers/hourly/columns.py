"""A table's cells by column, and what they hold."""

from collections.abc import Callable

import numpy as np

from gep.case import InputError
from gep.files.importers.hourly import words
from gep.files.importers.hourly.timestamps import is_date
from gep.files.tabular.grid import Cell, Unreadable, key_of, says
from gep.files.tabular.numbers import AmbiguousNumber, NumberReader, is_number

Columns = dict[str, list[Cell]]


def sample(cells: list[Cell]) -> list[Cell]:
    filled = [cell for cell in cells if cell != ""]
    return filled[:: max(1, len(filled) // 199)]


def mostly(test: Callable[[Cell], object], cells: list[Cell]) -> bool:
    some = sample(cells)
    return sum(bool(test(cell)) for cell in some) > len(some) / 2


def holds_values(heading: str, cells: list[Cell]) -> bool:
    """Whether it may hold load or output, rather than times or labels."""
    is_label = says(heading, rf"\b(id|ptid|code|cd|site no)$|^{words.ZONE}$")
    if words.is_calendar(heading) or is_label or mostly(is_date, cells):
        return False
    if says(heading, r"\bactual\b"):
        return True  # even if it is empty: a forecast must not slip into its place
    return any(is_number(cell) or isinstance(cell, Unreadable) for cell in sample(cells))


def calendar_column(columns: Columns, part: str) -> str | None:
    """The first that is headed "year", "month", "day" or "minute", in any language."""
    return next((h for h in columns if key_of(h) in words.CALENDAR[part]), None)


def numbers_in(cells: list[Cell], marks: set[str], where: str) -> np.ndarray:
    """With NaN where there is none."""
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
