"""Writes a system's plants as the flows of a weather year's program.

Surplus is dumped, and water spilt, by leaving a flow below its bound. Only must-run output needs
a flow that dumps it. So every flow is bounded, and prices of any sign give a finite cut.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from gep.model.chronological.program.economy import Economy
from gep.model.chronological.program.terms import Terms
from gep.model.chronological.program.year import Entries, YearProgram
from gep.model.chronological.system import HourlySystem, WeatherYear

Role = Literal["output", "charge", "level", "inflow", "send", "send back", "export", "shed", "dump"]


@dataclass(frozen=True, eq=False)
class WrittenYear:
    """A program, and what its flows mean."""

    program: YearProgram
    roles: tuple[Role, ...]  # by flow
    must_run: dict[int, np.ndarray]  # by plant and hour, MW per unit


@dataclass(frozen=True)
class _Flow:
    """Plants whose flows are equal share one."""

    role: Role
    entries: tuple[tuple[int, float, int], ...]  # balance, weight and lag
    cost: float = 0.0
    carbon_cost: float = 0.0
    rates: tuple[float, ...] = ()
    priced_like: Hashable = None
    price_factors: np.ndarray | None = field(default=None, compare=False)


def write_year(
    system: HourlySystem, year: WeatherYear, economy: Economy, starts: np.ndarray
) -> WrittenYear:
    """A step lasts from one of the hours in `starts` to the next. Its hours are averaged at their
    best price, which can only lower the cost."""
    writer = _Writer(system, year, economy, starts)
    for area, load in enumerate(year.load):
        writer.add_load(area, load)
    for plant, kind in enumerate(system.kinds):
        _KINDS[kind](writer, plant)
    return writer.written()


class _Writer:
    def __init__(
        self, system: HourlySystem, year: WeatherYear, economy: Economy, starts: np.ndarray
    ) -> None:
        self.system, self.year, self._economy, self._starts = system, year, economy, starts
        self._plants = len(system.names)
        self._power = system.pooled_mw(np.ones(self._plants))
        self._always = np.ones(year.hours)
        self._balances = len(system.areas)
        self._flows: dict[_Flow, int] = {}
        self._bounds: list[tuple[int, int, float, int]] = []
        self._supply: list[tuple[int, int, float, int]] = []
        self._series = [np.ones(len(starts))]  # for levels, which don't add up over a step
        self._rows: dict[bytes, int] = {}
        self._must_run: dict[int, np.ndarray] = {}
        self._fleet_cost = np.zeros(self._plants + 1)
        self._fleet_rates = np.zeros((len(economy.caps), self._plants + 1))
        self._fleet_rates[:, -1] = -economy.caps

    def add_load(self, area: int, load: np.ndarray) -> None:
        economy, constant = self._economy, self._plants
        shed = _Flow("shed", ((area, 1, 0),), economy.unserved_cost, 0, tuple(economy.rates[:, -1]))
        self._bound(shed, constant, 1, load)
        self._supply.append((constant, area, -1, self._row(load)))

    def add_generator(self, plant: int) -> None:
        shape, least = self._shape(plant), self.system.min_output[plant]
        self._add_must_run(plant, self._power[plant] * least, shape)
        self._bound(self._output(plant), plant, self._power[plant] * (1 - least), shape)

    def add_hydro(self, plant: int) -> None:
        inflow, power = self._shape(plant), self._power[plant]
        least = np.minimum(inflow, self.system.min_output[plant])
        self._add_must_run(plant, power, least)
        if not self.system.storage_hours[plant]:
            self._bound(self._output(plant), plant, power, np.minimum(inflow, 1) - least)
            return
        reservoir = self._add_level(plant)
        self._bound(self._output(plant, (reservoir, -1, 0)), plant, power, 1 - least)
        self._bound(_Flow("inflow", ((reservoir, 1, 0),)), plant, power, inflow - least)

    def add_store(self, plant: int) -> None:
        system, store = self.system, self._add_level(plant)
        self._bound(self._output(plant, (store, -1, 0)), plant, self._power[plant], self._always)
        entries = (system.area[plant], -1, 0), (store, system.efficiency[plant], 0)
        self._bound(_Flow("charge", entries), plant, self._back_power(plant), self._always)

    def add_line(self, plant: int) -> None:
        system = self.system
        here, there = system.area[plant], system.to_area[plant]
        ways: tuple[tuple[Role, int, int, float], ...] = (
            ("send", here, there, self._power[plant]),
            ("send back", there, here, self._back_power(plant)),
        )
        for role, source, sink, power in ways:
            entries = (source, -1, 0), (sink, system.efficiency[plant], 0)
            self._bound(self._costed(role, plant, entries), plant, power, self._always)

    def add_export(self, plant: int) -> None:
        price, factors = self._economy.variable_cost[plant], self.year.price_factors.get(plant)
        flow = _Flow("export", ((self.system.area[plant], -1, 0),), -price, 0, (), plant, factors)
        self._bound(flow, plant, self._power[plant], self._shape(plant))

    def written(self) -> WrittenYear:
        flows, series = list(self._flows), np.array(self._series)
        entries = np.array([(*flow.entries, (0, 0, 0))[:2] for flow in flows]).reshape(-1, 2, 3)
        balance, weight, lag = entries.transpose(2, 0, 1)
        no_rates = (0,) * len(self._economy.caps)
        rates = np.array([flow.rates or no_rates for flow in flows], dtype=float)

        def terms(rows: list[tuple[int, int, float, int]]) -> Terms:
            plant, target, size, row = np.array(rows, dtype=float).reshape(-1, 4).T
            whole = plant.astype(np.int64), target.astype(np.int64)
            return Terms(*whole, size.copy(), row.astype(np.int64), series, self._plants + 1)

        program = YearProgram(
            areas=len(self.system.areas),
            balances=self._balances,
            step_hours=np.diff(self._starts, append=self.year.hours),
            entries=Entries(balance.astype(np.int64), weight.astype(float), lag.astype(np.int64)),
            bounds=terms(self._bounds),
            supply=terms(self._supply),
            cost=np.array([flow.cost for flow in flows], dtype=float),
            price_factors={
                number: (np.minimum if flow.cost > 0 else np.maximum).reduceat(
                    flow.price_factors, self._starts
                )
                for number, flow in enumerate(flows)
                if flow.price_factors is not None
            },
            carbon_cost=np.array([flow.carbon_cost for flow in flows], dtype=float),
            is_detour=np.array([flow.role in ("charge", "send", "send back") for flow in flows]),
            rates=np.ascontiguousarray(rates.reshape(len(flows), len(no_rates)).T),
            fleet_cost=self._fleet_cost,
            fleet_rates=self._fleet_rates,
        )
        return WrittenYear(program, tuple(flow.role for flow in flows), self._must_run)

    def _shape(self, plant: int) -> np.ndarray:
        return self.year.shapes.get(plant, self._always)

    def _back_power(self, plant: int) -> float:
        return self.system.back_mw[plant] * (1 - self.system.outage[plant])

    def _output(self, plant: int, *source: tuple[int, float, int]) -> _Flow:
        return self._costed("output", plant, ((self.system.area[plant], 1, 0), *source))

    def _costed(self, role: Role, plant: int, entries: tuple[tuple[int, float, int], ...]) -> _Flow:
        economy, factors = self._economy, self.year.price_factors.get(plant)
        costs = economy.variable_cost[plant], economy.carbon_cost[plant]
        priced_like = None if factors is None else factors.tobytes()
        return _Flow(role, entries, *costs, tuple(economy.rates[:, plant]), priced_like, factors)

    def _add_level(self, plant: int) -> int:
        """A new balance, with the flow that carries its energy into the next step."""
        store, self._balances = self._balances, self._balances + 1
        size = self._power[plant] * self.system.storage_hours[plant]
        self._bound(_Flow("level", ((store, -1, 0), (store, 1, 1))), plant, size, None)
        return store

    def _add_must_run(self, plant: int, power: float, shape: np.ndarray) -> None:
        if not power or not shape.any():
            return
        area, economy, output = self.system.area[plant], self._economy, power * shape
        priced = (output * self.year.price_factors.get(plant, 1)).sum()
        self._must_run[plant] = output
        self._fleet_cost[plant] = (
            economy.variable_cost[plant] * priced + economy.carbon_cost[plant] * output.sum()
        )
        self._fleet_rates[:, plant] = economy.rates[:, plant] * output.sum()
        self._supply.append((plant, area, power, self._row(shape)))
        self._bound(_Flow("dump", ((area, -1, 0),)), plant, power, shape)

    def _bound(self, flow: _Flow, plant: int, size: float, hourly: np.ndarray | None) -> None:
        if size > 0 and (hourly is None or hourly.any()):
            number = self._flows.setdefault(flow, len(self._flows))
            self._bounds.append((plant, number, size, 0 if hourly is None else self._row(hourly)))

    def _row(self, hourly: np.ndarray) -> int:
        by_step = np.add.reduceat(hourly, self._starts)
        row = self._rows.setdefault(by_step.tobytes(), len(self._series))
        if row == len(self._series):
            self._series.append(by_step)
        return row


# A kind that is missing here is an error, never a plant that does nothing.
_KINDS: dict[str, Callable[[_Writer, int], None]] = {
    "thermal": _Writer.add_generator,
    "variable": _Writer.add_generator,
    "hydro": _Writer.add_hydro,
    "storage": _Writer.add_store,
    "line": _Writer.add_line,
    "export": _Writer.add_export,
}
