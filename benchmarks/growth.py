"""How the time to a proven gap grows with stages, candidates and existing units."""

import gep
from benchmarks import cases
from benchmarks.measuring import alone, peak_memory, print_table
from gep.solvers.watch import Progress

_GAP_PCT, _SECONDS = 1.0, 120
_SIZES = (
    *((stages, 10, 50) for stages in (5, 20, 50)),
    *((20, candidates, 50) for candidates in (5, 20, 30)),
    *((20, 10, existing) for existing in (150, 500)),
    (50, 30, 500),
)


def main() -> None:
    header = [
        "Stages",
        "Candidates",
        "Existing units",
        "First plan",
        f"Gap of {_GAP_PCT:g}%",
        "Peak memory",
    ]
    print_table(header, ([*map(str, size), *alone(_measure, size)] for size in _SIZES))


def _measure(size: tuple[int, int, int]) -> list[str]:
    reports: list[Progress] = []
    case = cases.scaled(gep.load_case("national"), *size)
    result = gep.solve(
        case, "bounded", gap_pct=_GAP_PCT, time_limit=_SECONDS, on_progress=reports.append
    )
    first = next((f"{report.seconds:.1f} s" for report in reports if report.cost), "none")
    reached = result.gap_pct is not None and result.gap_pct <= _GAP_PCT
    return [first, f"{result.seconds:.1f} s" if reached else f"over {_SECONDS} s", peak_memory()]
