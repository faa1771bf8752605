"""New England, every hour: our whole-unit plan beside PyPSA's optimum in divided units."""

from functools import partial
from statistics import median

from benchmarks.hourly_solves import reference_case, timed_solve
from benchmarks.measuring import alone, print_table
from benchmarks.pypsa_runs import run_pypsa
from gep.model.money import net_unit_prices
from gep.model.operations import stages_of


def main() -> None:
    make = partial(reference_case, "new_england")
    runs, case = [alone(timed_solve, make, 0.2, 600).result for _ in range(3)], make()
    tables, ours = case.tables(), median(run.seconds for run in runs)
    given = tables["settings"] | {
        "candidates": tables["candidates"],
        "unit_prices": net_unit_prices(case)[0].tolist(),
        "load": stages_of(case)[0].hourly_load().tolist(),
        "profiles": {name: hours.tolist() for name, hours in tables["profiles"].items()},
        "co2_cap_t": 1000 * tables["demand"][0]["co2_cap_kt"],
    }
    theirs = run_pypsa("pypsa_hourly_model.py", given)
    print_table(
        ["Tool", "Time", "Bound in divided units, $", "Plan in whole units, $"],
        [
            ["Ours", f"{ours:.2f} s", f"{runs[0].lower_bound:,.0f}", f"{runs[0].total_cost:,.0f}"],
            ["PyPSA", f"{theirs['seconds']:.0f} s", f"{theirs['cost']:,.0f}", "none"],
        ],
    )
    print(f"{theirs['seconds'] / ours:.0f} times as fast\n")
