"""The field table: every column's type, unit, range, default and help.

Validation, the editors, the workbook and the format reference all read it.
"""

from dataclasses import MISSING, dataclass, field, fields
from typing import Any, get_args

from gep.case.columns import Column
from gep.case.kinds import DEFAULT_KIND, KINDS, kinds_with

FORMAT = 1
KIND_TITLES = {name: kind.title for name, kind in KINDS.items()}
YEAR_LENGTHS = (8736, 8760, 8784)
MOST_UNITS = 10_000
MOST_PROFILES = 200

_YEAR = {"low": 0, "high": 9999}
_PERCENT = {"unit": "%", "high": 100}
_RESERVE = {"unit": "%", "low": -100}
_MW = {"unit": "MW", "positive": True, "high": 2_000_000}
_UNITS = {"high": MOST_UNITS}


def _column(title: str, help: str, default: Any = MISSING, **rules: Any) -> Any:
    return field(default=default, metadata={"title": title, "help": help, **rules})


@dataclass(frozen=True, kw_only=True)
class Settings:
    format: int = _column("Format", "Version of the case format.", FORMAT, low=1)
    name: str = _column("Case name", "Shown on pages and in reports.", "Unnamed case")
    currency: str = _column("Currency", "The symbol or code that money is shown with.", "$")
    base_year: int = _column(
        "Base year", "Costs are present values at the start of this year.", **_YEAR
    )
    last_stage_years: int = _column(
        "Length of the last stage",
        "Every other stage runs until the next one starts.",
        unit="years",
        low=1,
        high=200,
    )
    discount_rate_pct: float = _column(
        "Discount rate", "Yearly rate without inflation. Enter 8.5 for 8.5%.", **_PERCENT
    )
    reserve_min_pct: float | None = _column(
        "Minimum reserve", "Least firm capacity above peak demand.", None, **_RESERVE
    )
    reserve_max_pct: float | None = _column(
        "Maximum reserve", "Most firm capacity above peak demand.", None, **_RESERVE
    )
    lolp_max_pct: float | None = _column(
        "LOLP limit",
        "Loss-of-load probability: the largest share of hours in which supply may fall short.",
        None,
        **_PERCENT,
    )
    lole_max_hours: float | None = _column(
        "LOLE limit",
        "Loss-of-load expectation: the most hours a year in which supply may fall short.",
        None,
        unit="h/year",
    )
    unserved_cost_per_mwh: float = _column(
        "Cost of unserved energy", "What a MWh that is not delivered costs society.", unit="$/MWh"
    )
    load_shape: str = _column(
        "Load shape",
        "flat: the peak all year. linear: a straight slope from the peak to the base load. "
        "hourly: the load column of the profiles.",
        choices=("flat", "linear", "hourly"),
    )
    base_load_pct: float | None = _column(
        "Base load", "For a linear shape: the lowest load as a share of the peak.", None, **_PERCENT
    )
    load_uncertainty_pct: float = _column(
        "Forecast uncertainty", "Standard deviation of the load forecast.", 0.0, unit="%", high=33.3
    )
    accounting: str = _column(
        "Accounting",
        "standard suits real studies. benchmark is the convention of the published 15-unit "
        "system, for comparison with the literature only.",
        "standard",
        choices=("standard", "benchmark"),
    )


@dataclass(frozen=True, kw_only=True)
class Demand:
    year: int = _column("Year", "First year of the stage: new units start then.", **_YEAR)
    peak_mw: float = _column("Peak demand", "Highest hourly load of the year.", **_MW)
    energy_gwh: float | None = _column(
        "Energy",
        "Demand over the year. Left empty, it follows from the peak and the load shape.",
        None,
        unit="GWh",
        positive=True,
    )
    co2_price_per_t: float = _column("CO₂ price", "Charged on every tonne.", 0.0, unit="$/t")
    co2_cap_kt: float | None = _column("CO₂ cap", "Most emissions in a year.", None, unit="kt")
    renewable_min_pct: float | None = _column(
        "Renewable target", "Least renewable share of the energy served.", None, **_PERCENT
    )


@dataclass(frozen=True, kw_only=True)
class Plant:
    name: str = _column("Name", "Unique among existing and candidate plants.")
    fuel: str = _column("Fuel", "Groups plants for prices, fuel-mix limits and charts.")
    kind: str = _column(
        "Kind",
        "; ".join(f"{kind.name} {kind.summary}" for kind in KINDS.values()) + ".",
        DEFAULT_KIND,
        choices=tuple(KINDS),
    )
    unit_mw: float = _column("Unit size", "Capacity of one unit.", **_MW)
    outage_pct: float = _column(
        "Outage rate", "Chance that a unit is broken down at any moment.", **_PERCENT
    )
    variable_cost_per_mwh: float = _column(
        "Variable cost", "Running cost. Include fuel unless you give a heat rate.", unit="$/MWh"
    )
    fixed_cost_per_kw_year: float = _column(
        "Fixed cost", "Staff and upkeep, paid whether it runs or not.", unit="$/kW-year"
    )
    first_year: int | None = _column(
        "First year", "Not in service in any stage that starts before this year.", None, **_YEAR
    )
    heat_rate_gj_per_mwh: float = _column(
        "Heat rate",
        "Fuel burnt per MWh, paid at the fuel's price.",
        0.0,
        unit="GJ/MWh",
    )
    co2_t_per_mwh: float = _column("CO₂ rate", "Emissions per MWh generated.", 0.0, unit="t/MWh")
    renewable: bool = _column(
        "Renewable",
        "Whether a thermal plant, such as biomass, counts toward the renewable target.",
        False,
    )
    profile: str | None = _column(
        "Profile",
        "The column of the hourly profiles that gives its output or inflow.",
        None,
    )
    capacity_factor_pct: float | None = _column(
        "Capacity factor",
        "Mean output as a share of capacity. It rescales the profile, or stands in for one.",
        None,
        **_PERCENT,
    )
    capacity_credit_pct: float | None = _column(
        "Capacity credit",
        "Share of its capacity that counts toward the reserve. Left empty: 100 for thermal, and "
        "a variable plant's mean output in the 88 hours of highest load.",
        None,
        **_PERCENT,
    )
    storage_hours: float | None = _column(
        "Storage", "Hours it can discharge at full power.", None, unit="h"
    )
    efficiency_pct: float | None = _column(
        "Efficiency",
        "Share of the energy charged that comes back.",
        None,
        positive=True,
        **_PERCENT,
    )


@dataclass(frozen=True, kw_only=True)
class ExistingPlant(Plant):
    units: int = _column("Units", "Number of identical units.", **_UNITS)
    retire_year: int | None = _column(
        "Retires", "Out of service in stages that start in or after this year.", None, **_YEAR
    )


@dataclass(frozen=True, kw_only=True)
class Candidate(Plant):
    max_units_per_stage: int = _column(
        "Most units per stage", "How many units can be built for one stage.", **_UNITS
    )
    capital_cost_per_kw: float = _column("Capital cost", "Cost of building it.", unit="$/kW")
    life_years: int = _column(
        "Life", "It is rebuilt after this long.", unit="years", low=1, high=1000
    )
    salvage_pct: float = _column(
        "Salvage", "Share of capital credited back. Benchmark accounting only.", 0.0, **_PERCENT
    )
    min_units_per_stage: int = _column(
        "Fewest units per stage", "Units that must be built in every stage.", 0, **_UNITS
    )
    max_units_total: int | None = _column(
        "Most units in all", "Limit over the whole study, such as the number of sites.", None
    )


@dataclass(frozen=True, kw_only=True)
class Fuel:
    name: str = _column("Fuel", "As written in the plant tables.")
    min_share_pct: float | None = _column(
        "Minimum share", "Least share of installed capacity.", None, **_PERCENT
    )
    max_share_pct: float | None = _column(
        "Maximum share", "Largest share of installed capacity.", None, **_PERCENT
    )
    price_per_gj: float = _column("Price", "Paid by plants with a heat rate.", 0.0, unit="$/GJ")


# Construction limits step from point to point; money is interpolated.
STEPPED_TRENDS = ("min_units_per_stage", "max_units_per_stage")
_MONEY_TRENDS = (
    "variable_cost_per_mwh",
    "fixed_cost_per_kw_year",
    "capital_cost_per_kw",
    "price_per_gj",
)


@dataclass(frozen=True, kw_only=True)
class Trend:
    name: str = _column("Plant or fuel", "Whose figure changes over time.")
    column: str = _column(
        "Figure", "The column that changes.", choices=_MONEY_TRENDS + STEPPED_TRENDS
    )
    year: int = _column("Year", "A year after the base year.", **_YEAR)
    value: float = _column(
        "Value",
        "The figure in that year. Costs move in a straight line between points and stay level "
        "after the last; construction limits hold from their year on.",
    )


@dataclass(frozen=True)
class TableSchema:
    name: str
    title: str
    help: str
    row_type: type
    most_rows: int
    columns: dict[str, Column]

    @property
    def key(self) -> str:
        """The column that people know a row by."""
        return next(iter(self.columns))


def _table(
    name: str, title: str, help: str, row: type, most_rows: int, lead: str = ""
) -> TableSchema:
    """`lead` lists the columns that come first; the rest keep the order of the class."""
    columns = {
        f.name: Column(
            name=f.name,
            type=(get_args(f.type) or (f.type,))[0],
            required=f.default is MISSING,
            default=None if f.default is MISSING else f.default,
            kinds=kinds_with(f.name) if issubclass(row, Plant) else (),
            **f.metadata,
        )
        for f in fields(row)
    }
    ordered = {column: columns[column] for column in lead.split()} | columns
    return TableSchema(name, title, help, row, most_rows, ordered)


_COSTS = "unit_mw outage_pct variable_cost_per_mwh fixed_cost_per_kw_year"

TABLES = {
    table.name: table
    for table in (
        _table("settings", "Settings", "The rules of the study.", Settings, 1),
        _table("demand", "Demand", "One row per stage; stages may differ in length.", Demand, 100),
        _table(
            "existing",
            "Existing plants",
            "Plants in service, and committed projects with a first year.",
            ExistingPlant,
            5000,
            f"name fuel units {_COSTS} first_year retire_year",
        ),
        _table(
            "candidates",
            "Candidates",
            "What may be built.",
            Candidate,
            100,
            f"name fuel max_units_per_stage {_COSTS} capital_cost_per_kw life_years salvage_pct "
            "first_year min_units_per_stage max_units_total",
        ),
        _table("fuels", "Fuels", "Prices and fuel-mix limits.", Fuel, 200),
        _table("trends", "Trends", "Costs and construction limits over time.", Trend, 50_000),
    )
}
ROW_TABLES = tuple(name for name in TABLES if name != "settings")
TITLES = {name: c.title for table in TABLES.values() for name, c in table.columns.items()}
