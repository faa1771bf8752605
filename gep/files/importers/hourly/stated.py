"""The unit of a column and the size of a system, from a heading or the text round the table."""

import re
from itertools import pairwise

from gep.files.importers.hourly import words
from gep.files.importers.units import PERCENT, SUNLIGHT, UNITS, Unit, unit_in
from gep.files.tabular.grid import Cell, key_of, says, text_of
from gep.files.tabular.numbers import AmbiguousNumber, NumberReader, is_number

_ABOUT_UNITS = r"\b(units?|einheit|unidad|unidade|unite|birim)\b|単位|单位|단위"
_ABOUT_FIGURES = r"\b(values|figures|data)( are)? in\b"
_ABOUT_SIZE = (
    r"(system|array|plant) size|nameplate|(nominal|rated|peak) power|capacity(?! factor)"
    r"|install|instalad|nennleistung|anlagengro|kurulu|設備容量|装机"
    r"|\d ?[kmg]wp\b|\d ?[kmg]w\w* (\w+ ){0,2}(farm|park|plant|system|array|turbine)\b"
)


def stated_unit(heading: str, around: list[list[Cell]]) -> Unit | None:
    """From the heading, a legend that explains it, or a line about the whole table."""
    if says(heading, words.DEMAND) and re.search(r"[(\[][x×]?10 ?MW[)\]]", heading):
        return UNITS["10,000 kW"]  # after a plant's output, it would be the plant's size
    # Brackets come first, as in "Output of the 5 MW plant (kW)".
    for part in (*re.findall(r"[(\[][^()\[\]]*[)\]]", heading), heading):
        if unit := unit_in(part):
            return unit
    if says(heading, words.SUNLIGHT):
        return UNITS[SUNLIGHT]
    lines = [" ".join(map(text_of, row)).strip() for row in around]
    legend = re.compile(rf'^\W*{re.escape(heading)} ?[:=](.*)|"{re.escape(heading)}": ?"([^"]*)"')
    for found in filter(None, map(legend.search, lines)):
        if unit := unit_in(found[1] or f"({found[2]})"):
            return unit
    about_units, titles = set(), set()
    for row, line in zip(around, lines, strict=True):
        if says(line, _ABOUT_SIZE) or re.search(r"(?i)(?<!000)(?<=\d) ?[kmg]?w", line):
            continue  # a figure with its own unit
        if says(line, f"{_ABOUT_UNITS}|{_ABOUT_FIGURES}"):
            about_units.add(unit_in(line) or UNITS.get(line.rpartition(" ")[2]))
        elif not any(is_number(cell) for cell in row) and not re.match(r"\S+ ?:", line):
            titles.add(unit_in(line))
    named = about_units - {None} or titles - {None, UNITS[PERCENT]}
    return named.pop() if len(named) == 1 else None


def stated_size_mw(around: list[list[Cell]], marks: set[str]) -> float | None:
    """The system's size, from a line such as "DC System Size (kW), 4"."""
    in_columns = [  # settings may have their names in one row and their values in the next
        [name, value]
        for names, values in pairwise(around)
        if len(names) == len(values) and not any(map(is_number, names))
        for name, value in zip(names, values, strict=True)
        if is_number(value) and not re.search(r"\d", text_of(name))
    ]
    for row in (*around, *in_columns):
        line = " ".join(map(text_of, row)).strip()[:2000]
        if ninja := re.search(r'"capacity": ?"?([0-9]+\.?[0-9]*)', line):  # Renewables.ninja, in kW
            return float(ninja[1]) / 1000 or None
        if says(line, _ABOUT_SIZE) and (size := size_mw(line, marks, needs_unit=True)):
            return size
    return None


def size_mw(text: str, marks: set[str], needs_unit: bool = False) -> float | None:
    """The last figure in the text, such as "450" or "4 kWp", in MW."""
    figures = list(re.finditer(r"(?<![\w.,])-?[0-9](?:[0-9.,]*[0-9])?(?:e[+-]?[0-9]+)?", text))
    if not figures:
        return None
    figure = next((f for f in figures if re.match(r"(?i) ?[kmg]?w", text[f.end() :])), figures[-1])
    before, after = text[: figure.start()], text[figure.end() :].strip()
    unit = unit_in(f"({after})") or unit_in(before)
    if unit is None and (needs_unit or key_of(before + after)):
        return None
    try:
        number = NumberReader([figure[0]], marks or {"."})(figure[0])
    except AmbiguousNumber:
        return None
    unit = unit or UNITS["MW"]
    size = (number or 0) * (unit.mw or 0) * (not unit.is_amount)
    return size if 1e-12 < size < 1e12 else None
