"""The proven gap over time, on changed copies of the national example."""

from collections.abc import Callable
from functools import partial

import gep
from benchmarks import cases
from benchmarks.measuring import alone, peak_memory, print_table
from gep.solvers.result import gap_pct
from gep.solvers.watch import Progress

MOMENTS = (5, 10, 30)  # seconds
COLUMNS = ["First plan", *(f"Gap at {moment} s" for moment in MOMENTS), "Peak memory"]

Variant = Callable[[gep.Case], gep.Case]


def main() -> None:
    changes: dict[str, Variant] = {
        f"Shaken, seed {seed}": partial(cases.shaken, seed=seed) for seed in range(1, 5)
    }
    changes["Units of 2 MW"] = cases.in_small_units
    changes["3% load uncertainty"] = cases.with_uncertainty
    changes["A falling CO₂ cap"] = cases.with_co2_cap
    print_table(["Case", *COLUMNS], ([name, *alone(gaps, changes[name])] for name in changes))


def gaps(change: Variant) -> list[str]:
    """The cells under COLUMNS, for a changed national case."""
    reports: list[Progress] = []
    case = change(gep.load_case("national"))
    gep.solve(case, "bounded", gap_pct=0, time_limit=MOMENTS[-1], on_progress=reports.append)
    found = [(r.seconds, gap_pct(r.cost, r.bound)) for r in reports if r.cost and r.bound]

    def gap(moment: float) -> str:
        known = [gap for seconds, gap in found if seconds <= moment]
        return f"{known[-1]:.2f}%" if known else "no plan"

    return [f"{found[0][0]:.1f} s" if found else "none", *map(gap, MOMENTS), peak_memory()]
