"""Chronological cases, and how a solve of one is timed."""

import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

import gep
from benchmarks.measuring import peak_memory
from gep.solvers.watch import Progress


def reference_case(name: str) -> gep.Case:
    """From the reference data, which docs/validation.md describes."""
    if not (folder := os.environ.get("GEP_TEST_DATA")):
        sys.exit("GEP_TEST_DATA does not name the folder of reference data")
    return gep.load_case(Path(folder, name), operation="chronological")


def shaken(case: gep.Case, seed: int) -> gep.Case:
    """Demand, caps and capital costs moved by up to 10%, and each hour's load by 1%."""
    tables, random = case.tables(), np.random.default_rng(seed)
    for table, column in (("demand", "peak_mw"), ("demand", "co2_cap_kt")):
        factor = random.uniform(0.9, 1.1)
        for row in tables[table]:
            row[column] = row[column] and row[column] * factor
    for row in tables["candidates"]:
        row["capital_cost_per_kw"] *= random.uniform(0.9, 1.1)
    for name, hours in tables["profiles"].items():
        if name.startswith("load"):
            tables["profiles"][name] = hours * random.uniform(0.99, 1.01, len(hours))
    return gep.build_case(tables)


@dataclass(frozen=True)
class Timed:
    result: gep.Result
    news: list[Progress]
    memory: str

    def seconds_to(self, gap_pct: float) -> str:
        """Until a plan was proven that close."""
        for news in self.news:
            if news.cost and (news.cost <= (news.bound or 0) * (1 + gap_pct / 100) or gap_pct > 99):
                return f"{news.seconds:.1f} s"
        return "not reached"

    @property
    def first_plan(self) -> str:
        return self.seconds_to(100)

    @property
    def gap(self) -> str:
        gap = self.result.gap_pct
        return "no plan" if gap is None else f"{np.ceil(100 * gap) / 100:.2f}%"


def timed_solve(make: Callable[[], gep.Case], gap_pct: float, time_limit: float) -> Timed:
    news: list[Progress] = []
    result = gep.solve(make(), gap_pct=gap_pct, time_limit=time_limit, on_progress=news.append)
    return Timed(result, news, peak_memory())
