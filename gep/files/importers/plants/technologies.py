"""Typical figures for power plants, to stand in for those that a plant list lacks.

They are round, illustrative numbers in US dollars, not taken from any one survey.
"""

import re
from dataclasses import dataclass

from gep.files.tabular.grid import words_of


@dataclass(frozen=True)
class Technology:
    words: str  # a pattern for the words that name it
    kind: str
    outage_pct: float
    fixed_cost_per_kw_year: float
    upkeep_per_mwh: float = 0
    heat_rate_gj_per_mwh: float = 0
    price_per_gj: float = 0
    co2_t_per_mwh: float | None = None
    largest_unit_mw: float | None = None
    renewable: bool = False
    capacity_factor_pct: float | None = None
    capacity_credit_pct: float | None = None
    storage_hours: float | None = None
    efficiency_pct: float | None = None


def _weather(words: str, kind: str, fixed: float, factor: float, credit: float) -> Technology:
    outage = 2 if kind == "hydro" else 0  # wind and solar capacity factors already allow for it
    return Technology(
        words, kind, outage, fixed, capacity_factor_pct=factor, capacity_credit_pct=credit
    )


def _store(words: str, fixed: float, credit: float, hours: float, efficiency: float) -> Technology:
    figures = {"storage_hours": hours, "efficiency_pct": efficiency}
    return Technology(words, "storage", 2, fixed, capacity_credit_pct=credit, **figures)  # type: ignore[arg-type]


# The first that matches wins, so "pumped hydro" comes before hydro and "biogas" before gas.
_TECHNOLOGIES = (
    _store(r"pump|bombeo|\b(ps|phs|psh)\b", 20, 90, 8, 76),
    _weather(r"run of river|\bror\b", "variable", 45, 45, 35),
    _weather(r"hydro(?!gen)|hidr|hydraul|wasser|\b(water|wat)\b|reservoir", "hydro", 40, 42, 80),
    _store(r"storage|batter|bateria|speicher|\b(bess|mwh)\b", 25, 80, 4, 86),
    _weather(r"offshore", "variable", 90, 42, 20),
    _weather(r"wind|eoli|\bwnd\b", "variable", 40, 33, 12),
    _weather(r"sola|photovolt|fotovolt|pv\b|\b(sun|csp)\b", "variable", 18, 19, 10),
    _weather(r"wave|tidal|marine\b(?! diesel| gas)", "variable", 120, 28, 15),
    Technology(r"nucl|uranium|\b(kern|nuc\b|[pb]h?wr\b)", "thermal", 6, 125, 3, 10.5, 0.8, 0, 1750),
    Technology(r"geot", "thermal", 5, 120, 1, 0, 0, 0, 150, renewable=True),
    Technology(r"bio|wood|bagas|landfill|\bwds\b", "thermal", 9, 95, 5, 13.5, 3, 0, 700, True),
    Technology(r"waste|refuse|\bmsw\b", "thermal", 10, 130, 8, 16, 1, 0.6, 150),
    Technology(
        r"lignit|brown coal|braunkohle|peat|\blig\b", "thermal", 9, 55, 5, 11, 1.8, 1.1, 1100
    ),
    Technology(
        r"coal|carbon|charbon|kohle|coke|\b(bit|sub)\b", "thermal", 8, 48, 4, 10, 3, 0.94, 1100
    ),
    Technology(
        r"oil|diesel|petrol|fioul|kerosene|\b([hldr]fo|ol)\b",
        "thermal",
        10,
        22,
        7,
        10,
        15,
        0.75,
        700,
    ),
    Technology(r"ccgt|combined cycle|\b(ngcc|cc)\b", "thermal", 5, 22, 3, 7.2, 7, 0.4, 900),
    Technology(r"gas|gaz|cogen|\b(l?ng|lpg|ocgt)\b", "thermal", 6, 18, 4, 9.3, 7, 0.52, 600),
)
UNKNOWN = Technology("", "thermal", 8, 30, 5, 10, 7, 0.6, 600)


def technology_of(fuel: str, detail: str = "") -> Technology:
    """The fuel decides; a type such as "Pumped storage" or "CCGT" only refines it."""
    by_fuel, by_both = (_first_match(text) for text in (fuel, f"{fuel} {detail}"))
    if by_fuel is UNKNOWN:
        return by_both
    refines = (by_fuel.kind == "thermal") == (by_both.kind == "thermal")
    if by_fuel.kind == "variable":
        refines = by_both.words == "offshore"
    elif by_fuel.kind == "thermal":
        refines = refines and by_both.price_per_gj == by_fuel.price_per_gj
    return by_both if refines else by_fuel


def _first_match(text: str) -> Technology:
    words = " ".join(words_of(text))
    return next((each for each in _TECHNOLOGIES if re.search(each.words, words)), UNKNOWN)
