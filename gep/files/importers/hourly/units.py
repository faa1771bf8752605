"""The unit of a column and the size of a system, from a heading or the text round the table."""

import re
import unicodedata
from dataclasses import dataclass

from gep.files.importers.hourly import words
from gep.files.tabular.grid import Cell, key_of, text_of
from gep.files.tabular.numbers import AmbiguousNumber, NumberReader, is_number


@dataclass(frozen=True)
class Unit:
    name: str
    mw: float | None = None  # MW, or MWh, in one of it
    is_amount: bool = False  # of each interval, rather than a rate
    full_output: float | None = None  # what a plant at its rating reads, where the unit says


_POWERS = {"W": 1e-6, "kW": 1e-3, "MW": 1.0, "10,000 kW": 10.0, "GW": 1e3}
PER_UNIT, PERCENT, SUNLIGHT, FLOW, VOLUME = "per unit", "%", "W/m2", "flow", "volume"
UNITS = {
    unit.name: unit
    for unit in (
        *(Unit(name, mw) for name, mw in _POWERS.items()),
        *(Unit(f"{name}h", mw, is_amount=True) for name, mw in _POWERS.items()),
        Unit(PER_UNIT, full_output=1),
        Unit(PERCENT, full_output=100),
        Unit(SUNLIGHT, full_output=1000),  # panels are rated in this sunlight
        Unit(FLOW),
        Unit(VOLUME, is_amount=True),
    )
}

_SPELLED = {
    **{"kilowatt": "kW", "megawatt": "MW", "gigawatt": "GW", "watt": "W", "兆瓦": "MW"},
    **{"千瓦": "kW", "квт": "kW", "мвт": "MW", "гвт": "GW"},
}
_POWER = re.compile(
    r"(?P<times>万|萬|千|百万|(?<![\d.,])(?:10[ ,.]?000|1[ ,.]?000|10\^[34]|'000)|ten thousand)? ?"
    r"(?:(?<![a-z])|(?<=load)|(?<=demand)|(?<=power)|(?=mwmed))"
    r"(?P<prefix>[kmg])w(?P<hours>[ ·-]?h|时|時)?(?:p|e|ac|dc|med)?(?![a-z])",
    re.IGNORECASE,
)
# A W on its own may be West.
_WATTS = re.compile(r"(?:[(\[:=] ?|\bin |[a-z]_)W(h?)(?:p|ac|dc)? ?(?:[)\]]|$)")
_NOT_MW = {
    PER_UNIT: r"\b([kmg]?w)h? \1p?\b|\bp ?u\b|per unit",
    PERCENT: r"\b(pct|percent)\b",
    FLOW: r"\b(m3|ft3|l) s(ec)?\b|\b(cfs|cumecs?|m3s)\b|per second",
    VOLUME: r"\b([hkm]?m3|mcm|taf|acre f(ee)?t)\b",
}
_ABOUT_UNITS = r"\b(units?|einheit|unidad|unidade|unite|birim)\b|単位|单位|단위"
_ABOUT_SIZE = (
    r"system size|nameplate|(nominal|rated|peak) power|capacity(?! factor)|install|instalad"
    r"|nennleistung|anlagengro|kurulu|設備容量|装机"
)


def unit_in(text: str) -> Unit | None:
    """The unit that a heading or a line of text names."""
    text = unicodedata.normalize("NFKC", text[:500])
    if re.search(r"\bWh?/m\^?2", text):
        return UNITS[SUNLIGHT]
    if re.search(r"(?i)\b([kmg]?w)h? ?(/|per) ?\1p?\b", text):
        return UNITS[PER_UNIT]
    for word, symbol in _SPELLED.items():
        text = re.sub(
            rf"(?i)(?<![a-z]){word}s?([ -]?hours?|[·*]?ч)?(?![a-z])",
            rf"({symbol}\1)" if symbol == "W" else rf"{symbol}\1",
            text,
        )
    text = re.sub(r"(?i)W([ -]?hours?|[·*]?ч)", "Wh", text)
    text = re.sub(r"(?i)\b([kmg]) w\b", r"\1W", re.sub(r"(?i)Wh ?/ ?h\b", "W", text))
    if power := _POWER.search(text):
        times = re.sub(r"[ ,.]", "", power["times"] or "")
        tens = ("万", "萬", "10000", "10^4", "tenthousand")
        factor = 1e6 if times == "百万" else 1e4 if times.lower() in tens else 1e3 if times else 1
        mw = factor * {"k": 1e-3, "m": 1.0, "g": 1e3}[power["prefix"].lower()]
        name = next((name for name, size in _POWERS.items() if size == mw), None)
        return UNITS[name + "h" * bool(power["hours"])] if name else None
    if watts := _WATTS.search(text):
        return UNITS[f"W{watts[1]}"]
    return next(
        (UNITS[name] for name, pattern in _NOT_MW.items() if words.says(text, pattern)), None
    )


def stated_unit(heading: str, around: list[list[Cell]]) -> Unit | None:
    """From the heading, a legend that explains it, or a line about the whole table."""
    # Brackets come first, as in "Output of the 5 MW plant (kW)".
    for part in (*re.findall(r"[(\[][^()\[\]]*[)\]]", heading), heading):
        if unit := unit_in(part):
            return unit
    if words.says(heading, words.SUNLIGHT):
        return UNITS[SUNLIGHT]
    lines = [" ".join(map(text_of, row)).strip() for row in around]
    legend = re.compile(rf'^\W*{re.escape(heading)} ?[:=](.*)|"{re.escape(heading)}": ?"([^"]*)"')
    for found in filter(None, map(legend.search, lines)):
        if unit := unit_in(found[1] or f"({found[2]})"):
            return unit
    about_units, titles = set(), set()
    for row, line in zip(around, lines, strict=True):
        if words.says(line, _ABOUT_SIZE) or re.search(r"(?i)(?<!000)(?<=\d) ?[kmg]?w", line):
            continue  # a figure with its own unit
        if words.says(line, _ABOUT_UNITS):
            about_units.add(unit_in(line) or UNITS.get(line.rpartition(" ")[2]))
        elif not any(is_number(cell) for cell in row) and not re.match(r"\S+ ?:", line):
            titles.add(unit_in(line))
    named = about_units - {None} or titles - {None, UNITS[PERCENT]}
    return named.pop() if len(named) == 1 else None


def stated_size_mw(around: list[list[Cell]], marks: set[str]) -> float | None:
    """The system's size, from a line such as "DC System Size (kW), 4"."""
    for row in around:
        line = " ".join(map(text_of, row)).strip()[:2000]
        if ninja := re.search(r'"capacity": ?"?([0-9]+\.?[0-9]*)', line):  # Renewables.ninja, in kW
            return float(ninja[1]) / 1000 or None
        if words.says(line, _ABOUT_SIZE) and (size := size_mw(line, marks, needs_unit=True)):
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
