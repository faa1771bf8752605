"""Which column of a plant list holds which figure."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from gep.case.fields import TABLES
from gep.case.fuel_types import fuel_type
from gep.case.kinds import KINDS
from gep.files.cases.headings import column_named
from gep.files.importers.plants.cells import is_blank
from gep.files.importers.plants.statuses import Standing, standing_of
from gep.files.tabular.grid import Cell, key_of, text_of, words_of
from gep.files.tabular.numbers import is_number

_EXISTING = TABLES["existing"].columns
_POWER = r"(net|gross)?(in)?([kmg]?w(e|p|ac|el|net|gross)?|万kw)?"
_MONEY = r"(usd|eur|gbp|aud|cad)?(per)?"
_WHEN = r"(year|yr|date)"
_RETIRES = r"(retire(ment|d|s)?|decommission(ing|ed)?|closure|closing|shutdown|phaseout)"
_ROWS_SAMPLED = 2_000


@dataclass(frozen=True)
class Figure:
    title: str
    # For its heading without spaces and punctuation; the earlier pattern is preferred.
    patterns: str = ""
    is_text: bool = False


def _own(name: str, patterns: str = "") -> tuple[str, Figure]:
    return name, Figure(_EXISTING[name].title, patterns, _EXISTING[name].type is str)


# By the name that `--map` takes.
FIGURES = dict(
    [
        _own(
            "name",
            r"(power)?(plant|station|project|site)+(name)?(eia)?|(unit|generator|facility)name"
            r"|nombre|nome?|centrale?|usina|(name)?kraftwerk(sname)?|anzeigename|namebnetza"
            r"|(santral|tesis)(ad[ıi])?|発電所名?|名称 "
            r"gen(uid|erator)?|facility|resourcename|unit|group|(plant|unit|generator|d)?u?id",
        ),
        _own(
            "fuel",
            r"(primary|main)?fuel(type|1|source|category)?|(primary)?energysource(code)?1?"
            r"|combustible|combustivel|fonte|energietrager|(haupt)?brennstoff"
            r"|(yak[ıi]t|kaynak)(turu|cinsi|tipi)?|燃料(種別?)? "
            r"fuelsource(primary|descriptor)|fueltypecode.*|genfuel|filiere "
            r"(production|resource)(type)?",
        ),
        (
            "technology",
            Figure(
                "Technology",
                r"tech(nolog(y|ie|ia))?(type)?(description|descriptor)?|tecnologia"
                r"|(plant|unit|generation|gen|installation|reactor)?type|category|carrier"
                r"|tipo|fueltech|発電方式 technologytype.*",
                True,
            ),
        ),
        (
            "prime_mover",
            Figure(
                "Prime mover or subtype",
                r"(reported)?primemover(code|type)? (sub|plant|unit)?type|category"
                r"|technology(detail|typedescriptor)|turbineenginetechnology|carrier",
                True,
            ),
        ),
        _own(
            "unit_mw",
            rf"(unit|cap)(size|capacity|rating){_POWER}|unit[kmg]w|(capacity|[kmg]w)perunit{_POWER}",
        ),
        (
            "capacity",
            Figure(
                "Capacity",
                rf"(total|plant)?(installed|nameplate|rated|net|gross|electrical|existing)*"
                rf"(capacity|cap){_POWER} "
                rf"((capacidad|potencia|puissance)(instalada|installee)?|(netto)?(nenn)?leistung"
                rf"|kuruluguc|(認可|最大|定格)?出力|設備容量){_POWER} "
                rf"(installed|total|nameplate|size|power|rating|pmax|pnom|(net)?summercapacity)"
                rf"{_POWER}|[kmg]we?",
            ),
        ),
        _own("units", r"(numberof|noof|num|no|n)units|unitcount|count|quantity|qty"),
        (
            "status",
            Figure(
                "Status",
                r"(operating|operational|plant|unit|project|commitment|kraftwerks|betriebs)?"
                r"status(code)?|estado|statut|situacao|durumu?|active|inservice|existing",
                True,
            ),
        ),
        _own(
            "first_year",
            rf"(commission(ing|ed)?|start|st|online|operating|operation|build|inservice){_WHEN}"
            rf"|commissioned|year(built|commissioned|online|ofcommissioning)|cod|datein"
            rf"|inbetriebnahme(jahr|datum)? "
            rf".*(operati(on|ng)|commercialuse|commissioning|effective){_WHEN}"
            rf"|yearofcommission.*|.*inbetriebnahme.*",
        ),
        _own("retire_year", rf"{_RETIRES}{_WHEN}?|retryr|dateout|endyear generator{_RETIRES}date"),
        (
            "planned_retire_year",
            Figure(
                "Planned retirement",
                rf"(planned|expected|announced|scheduled)(generator|unit)?{_RETIRES}{_WHEN}?",
            ),
        ),
        ("life_years", Figure("Lifetime", r"(technical)?life(time)?(years?|yrs?)?")),
        _own("outage_pct", r"(equivalent)?(forced)?outage(rate)?(pct)?|e?ford?(pct)?"),
        _own("variable_cost_per_mwh", rf"(variable|marginal|running)cost{_MONEY}([km]wh)?|srmc"),
        (
            "upkeep",
            Figure("Variable O&M", rf"(vom|var(iable)?om)(cost)?{_MONEY}([km]wh)?"),
        ),
        _own(
            "fixed_cost_per_kw_year",
            rf"(fixed(om)?(cost)?|fom){_MONEY}([km]w(per)?(year|yr|y|a|month)?)?",
        ),
        (
            "heat_rate",
            Figure(
                "Heat rate, for the variable cost",
                r"(heatrate|hravg0?)((gj|mmbtu)(per)?mwh|(btu|kj|kcal)(per)?kwh)?",
            ),
        ),
        ("fuel_price", Figure("Fuel price", rf"fuel(price|cost){_MONEY}(gj|mmbtu)")),
        _own(
            "co2_t_per_mwh",
            r"(co2|emissions?|carbon)+(rate|factor|intensity)?"
            r"(t|tonnes?|kg|g|lbs?)(co2e?)?(per)?[km]wh",
        ),
        (
            "co2_of_fuel",
            Figure(
                "CO₂ of the fuel",
                r"(emissions?)?co2(emissions?|content)?(t|kg|lbs?)(per)?(gj|mmbtu)",
            ),
        ),
        _own("capacity_factor_pct", r"(capacityfactor|cf)(pct)?"),
        _own(
            "efficiency_pct",
            r"(net|thermal|electrical)?(efficiency|eff|wirkungsgrad)(data|estimate)?(pct|pu)?",
        ),
        (
            "round_trip_pct",
            Figure(
                "Round-trip efficiency", r"(storage)?roundtrip(efficiency|eff)?(pct)?|rte(pct)?"
            ),
        ),
        (
            "charging_pct",
            Figure("Charging efficiency", r"effup|efficiencystore|charg(e|ing)efficiency(pct)?"),
        ),
        (
            "discharging_pct",
            Figure(
                "Discharging efficiency",
                r"effdown|efficiencydispatch|discharg(e|ing)efficiency(pct)?",
            ),
        ),
        _own(
            "storage_hours",
            r"(max|storage|discharge)*(duration|hours)(h|hrs?|hours|min|minutes)?",
        ),
        (
            "storage_mwh",
            Figure(
                "Storage energy",
                r"(nameplate|existing|installed|usable|max|nutzbare)*"
                r"(energy|storage|battery|reservoir|speicher|cap)+(acity|kapazitat|size|volume)?"
                r"(in)?[kmg]wh|[kmg]wh",
            ),
        ),
        ("country", Figure("Country", r"country(name|code|area)?", True)),
    ]
)
FIGURES |= dict(_own(name) for name in _EXISTING if name not in FIGURES)

# For headings that no pattern knows: words that speak for a capacity, and against.
_CAPACITY_WORDS = re.compile(
    r"capaci|leistung|potencia|potenza|puissance|vermogen|guc|出力|容量|\b(cap|[kmg]w[ep]?|mva|moc)\b"
)
_NOT_CAPACITY = re.compile(
    r"factor|credit|cost|price|year|date|storage|heat|therm|warme|[kmg]wh|wth|uprate|derate|planned"
    r"|pump|consum|reactive|ramp|outage|\b(min|minimum|pmin|lower|id|pct|load|per|new)\b"
)
_ABOUT_OTHERS = re.compile(
    "name|owner|compan|operator|utility|parent|url|note|comment|remark|second|other"
)
_BEST_CAPACITY = re.compile(r"aggregated|total|install|nameplate|\b(net|netto|reg|registered)\b")


def by_heading(headings: Sequence[str]) -> dict[str, int]:
    """Where each figure is, by the headings alone. The planner's own names come first."""
    fits = [(fit, position) for position, h in enumerate(headings) for fit in _fits(h[:200])]
    found: dict[str, int] = {}
    for (*_, figure), position in sorted(fits):
        if position not in found.values():
            found.setdefault(figure, position)
    return found


@lru_cache(maxsize=4096)
def _fits(heading: str) -> list[tuple[int, int, int, str]]:
    """The figures that a heading may stand for, each after its rank."""
    key = key_of(heading)
    fits = []
    # A bare "Heat rate" comes without the fuel prices that the planner's own column needs.
    if key and key != "heatrate" and (own := column_named(heading, "existing")):
        fits.append((0, 0, 0, own))
    # A remark in brackets may go, but not a unit.
    bare = key_of(re.sub(r"(?i)[(\[](?![^)\]]*(w|gj|btu|\$|€))[^)\]]*[)\]]", "", heading))
    for order, (name, figure) in enumerate(FIGURES.items()):
        for rank, pattern in enumerate(figure.patterns.split()):
            if re.fullmatch(pattern, key):
                fits.append((1, order, rank, name))
            elif bare != key and re.fullmatch(pattern, bare):
                fits.append((2, order, rank, name))
    return fits


def find_columns(headings: Sequence[str], rows: Sequence[list[Cell]]) -> dict[str, int]:
    """Where each figure is: by its heading, or else by what the column holds."""
    step = max(len(rows) // _ROWS_SAMPLED, 1)
    cells = [
        [row[n] for row in rows[::step] if n < len(row) and not is_blank(row[n])]
        for n in range(len(headings))
    ]
    # An empty column must not keep a filled one from its place.
    filled = [any(n < len(row) and row[n] != "" for row in rows) for n in range(len(headings))]
    found = by_heading([h if used else "" for h, used in zip(headings, filled, strict=True)])

    def share(position: int, test: Callable[[str], object]) -> float:
        texts = [text_of(cell) for cell in cells[position]]
        passing = {text for text in set(texts) if test(text)}
        return sum(text in passing for text in texts) / max(len(texts), 1)

    def free() -> list[int]:
        return [n for n in range(len(headings)) if n not in found.values() and cells[n]]

    def take(figure: str, test: Callable[[str], object], among: list[int]) -> None:
        best = max(among, key=lambda n: share(n, test), default=None)
        if figure not in found and best is not None and share(best, test) >= 0.6:
            found[figure] = best

    if "kind" in found and share(found["kind"], lambda text: text.casefold() in KINDS) < 0.8:
        found.setdefault("technology", found.pop("kind"))
    if not {"capacity", "unit_mw"} & found.keys():
        sizes = [n for n in free() if names_capacity(headings[n]) and share(n, is_number) >= 0.6]
        if sizes:
            found["capacity"] = max(sizes, key=lambda n: _capacity_merit(headings[n]))
    words = [" ".join(words_of(heading)) for heading in headings]
    if "status" in found and share(found["status"], lambda text: re.search(r"\d{4}", text)) > 0.5:
        found.setdefault("first_year", found.pop("status"))  # "In service" may hold dates
    # An owner called "Hydro Projects Ltd" tells neither the fuel nor the status.
    plain = [n for n in free() if not _ABOUT_OTHERS.search(words[n])]
    running = [
        n for n in plain if share(n, lambda text: _worded_status(text) is Standing.IN_SERVICE)
    ]
    take("status", _worded_status, running)
    if "status" not in found and (named := [n for n in free() if "status" in words[n]]):
        take("status", standing_of, named)
    described = [found[figure] for figure in ("fuel", "technology") if figure in found]
    if "fuel" not in found and not any(share(n, fuel_type) >= 0.6 for n in described):
        take("fuel", fuel_type, [n for n in free() if n in plain])
    if "name" not in found:
        named = [n for n in free() if re.search(r"\bname\b", words[n])]
        for position in named or free()[:1]:
            if len(set(cells[position])) > len(cells[position]) / 2 and not share(
                position, is_number
            ):
                found.setdefault("name", position)
    return found


def _worded_status(text: str) -> Standing | None:
    """A code or a "yes" could mean anything under an unfamiliar heading."""
    return standing_of(text) if len(text) > 5 and len(text.split()) <= 2 else None


def names_capacity(heading: str) -> bool:
    words = " ".join(words_of(heading.replace("_", " ")))
    return bool(_CAPACITY_WORDS.search(words) and not _NOT_CAPACITY.search(words))


def _capacity_merit(heading: str) -> tuple[bool, int]:
    words = " ".join(words_of(heading))
    return bool(_BEST_CAPACITY.search(words)), len(_BEST_CAPACITY.findall(words))
