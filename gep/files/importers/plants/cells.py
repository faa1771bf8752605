"""One cell of a plant list, as registers and spreadsheets write it.

Each function raises ValueError, with a message for the user, if the cell can't be read.
"""

import math
import re
from datetime import date, timedelta

from gep.files.importers.units import MW_PER, power_unit_in
from gep.files.tabular.grid import Cell, Unreadable, text_of
from gep.files.tabular.numbers import NumberReader

_YEAR = re.compile(r"(?<!\d)(1[89]|2[01])\d\d(?=(\d\d){0,2}(?!\d))")
_LATER = re.compile(r"(?i)beyond|after|post|later|\bnach\b|not before|>|\d\s*\+|onward")
_EARLIER = re.compile(r"(?i)before|\bpre|prior|\bvor\b|<")
_SERIALS = range(3_000, 110_000)  # as spreadsheet dates, the years 1908 to 2201
_TIMES = re.compile(r"(?i)(?:(\d{1,4}) *[x×*] *)?(\d[\d.,' ]*?) *([kmg]w)?e?")
_POWER_AND_ENERGY = re.compile(r"(?i)(.*MW) ?[/(,;] ?([\d.,]+) ?MWh\)?")
_FOOTNOTE = re.compile(r"\s*(\*+|†|[(\[]\w[)\]])$")


def year_in(cell: Cell, is_start: bool) -> int | None:
    """The year of a date in any form, or of a mean year such as 1987.4. 0 and 9999 mean none."""
    text = text_of(cell)
    if text in ("0", "0.0", "9999", "9999.0"):
        return None
    if re.fullmatch(r"\d{4,6}(\.\d*)?", text) and (days := int(float(text))) in _SERIALS:
        return (date(1899, 12, 30) + timedelta(days)).year
    found = _YEAR.search(text)
    if not found:
        raise ValueError("is not a year")
    if is_start and _LATER.search(text):  # left blank, the plant would be there from the start
        return int(found[0]) + 1
    if _LATER.search(text) or _EARLIER.search(text):
        raise ValueError("names no one year")
    return int(found[0])


def is_plain_year(cell: Cell) -> bool:
    """Whether reading it as a year takes no judgement: it is one year, or a date with one."""
    text = text_of(cell)
    years = re.findall(r"(?<![\d.])\d{4}(?!\d)|(?<=\.\d\d\.)\d{4}", text)
    return len(years) == 1 and int(years[0]) < _SERIALS.start and not _LATER.search(text)


def number_in(cell: Cell, number: NumberReader) -> float:
    if isinstance(cell, Unreadable):
        raise ValueError(f"is {cell}")
    value = number(_FOOTNOTE.sub("", cell) if isinstance(cell, str) and len(cell) < 40 else cell)
    if value is None or not math.isfinite(value):
        raise ValueError(f"expected a number, found '{text_of(cell)[:60]}'")
    return value


def power_and_energy(cell: Cell) -> tuple[Cell, Cell]:
    """The two figures of a store's "100 MW / 200 MWh"; of any other cell, it and none."""
    both = _POWER_AND_ENERGY.fullmatch(text_of(cell)[:200])
    return (both[1], both[2]) if both else (cell, "")


def units_in(cell: Cell, number: NumberReader, mw_per_unit: float) -> tuple[int | None, float]:
    """How many units a capacity such as "2x300 + 150" names, if any, and their MW in all."""
    text = text_of(cell)
    terms = [_TIMES.fullmatch(term.strip()) for term in re.split(r"(?<!\d[eE])\+", text[:200])]
    found = [term for term in terms if term]
    if len(found) < len(terms) or not any(term[1] or term[3] or found[1:] for term in found):
        return None, number_in(cell, number) * mw_per_unit
    count, mw = 0, 0.0
    for times, size, unit in (term.groups() for term in found):
        factor = MW_PER.get(power_unit_in(unit) or "", mw_per_unit) if unit else mw_per_unit
        count += int(times or 1)
        mw += int(times or 1) * number_in(size, number) * factor
    return (count if found[1:] or found[0][1] else None), mw
