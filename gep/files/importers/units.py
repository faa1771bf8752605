"""The unit that a heading or a line of text names."""

import re
import unicodedata
from dataclasses import dataclass

from gep.files.tabular.grid import says

UNIT = "--unit"


@dataclass(frozen=True)
class Unit:
    name: str
    mw: float | None = None  # MW, or MWh, in one of it
    is_amount: bool = False  # of each interval, rather than a rate
    full_output: float | None = None  # what a plant at its rating reads, where the unit says


MW_PER = {"W": 1e-6, "kW": 1e-3, "MW": 1.0, "10,000 kW": 10.0, "GW": 1e3}
PER_UNIT, PERCENT, PER_THOUSAND = "per unit", "%", "kW/MW"
SUNLIGHT, FLOW, VOLUME = "W/m2", "flow", "volume"
UNITS = {
    unit.name: unit
    for unit in (
        *(Unit(name, mw) for name, mw in MW_PER.items()),
        *(Unit(f"{name}h", mw, is_amount=True) for name, mw in MW_PER.items()),
        Unit(PER_UNIT, full_output=1),
        Unit(PERCENT, full_output=100),
        Unit(PER_THOUSAND, full_output=1000),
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
    r"(?P<times>万|萬|千|百万|(?<![\d.,])(?:10[ ,.]?000|1[ ,.]?000|10\^[34]|'000)"
    r"|(?:ten )?thousands?(?: of)?)? ?"
    # After a capital it may be a name, such as the German HKW.
    r"(?:(?<![a-z])|(?-i:(?<=[a-z]))|(?<=load)|(?<=demand)|(?<=power)|(?<=capacity)|(?=mwmed))"
    r"(?P<prefix>[kmg])(?:w|(?-i:VA))(?P<hours>[ ·-]?h|时|時)?(?:p|e|el|elec|ac|dc|med)?(?![a-z])",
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


def unit_in(text: str) -> Unit | None:
    """The unit that a heading or a line of text names."""
    text = unicodedata.normalize("NFKC", text[:500])
    if re.search(r"\bWh?/m\^?2", text):
        return UNITS[SUNLIGHT]
    if re.search(r"(?i)\b([kmg]?w)h? ?(/|per) ?\1p?\b", text):
        return UNITS[PER_UNIT]
    if re.search(r"(?i)\b(wh? ?(/|per) ?kw|kwh? ?(/|per) ?mw|mwh? ?(/|per) ?gw)p?\b", text):
        return UNITS[PER_THOUSAND]
    for word, symbol in _SPELLED.items():
        text = re.sub(
            rf"(?i)(?<![a-z]){word}s?([ -]?hours?|[·*]?ч)?(?![a-z])",
            rf"({symbol}\1)" if symbol == "W" else rf"{symbol}\1",
            text,
        )
    text = re.sub(r"(?i)W([ -]?hours?|[·*]?ч)", "Wh", text)
    text = re.sub(r"(?i)\b([kmg]) w\b", r"\1W", re.sub(r"(?i)Wh ?/ ?h\b", "W", text))
    if power := _POWER.search(text):
        times = re.sub(r"[ ,.]|s( of)?$", "", power["times"] or "")
        tens = ("万", "萬", "10000", "10^4", "tenthousand")
        factor = 1e6 if times == "百万" else 1e4 if times.lower() in tens else 1e3 if times else 1
        mw = factor * {"k": 1e-3, "m": 1.0, "g": 1e3}[power["prefix"].lower()]
        name = next((name for name, size in MW_PER.items() if size == mw), None)
        return UNITS[name + "h" * bool(power["hours"])] if name else None
    if watts := _WATTS.search(text):
        return UNITS[f"W{watts[1]}"]
    return next((UNITS[name] for name, pattern in _NOT_MW.items() if says(text, pattern)), None)


def power_unit_in(text: str) -> str | None:
    """One of MW_PER, if that is the text's unit."""
    unit = unit_in(text)
    return unit.name if unit and unit.name in MW_PER else None
