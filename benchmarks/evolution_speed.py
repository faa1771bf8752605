"""How long the evolutionary methods take on the benchmark."""

from statistics import median

import gep
from benchmarks.measuring import print_table
from gep.solvers.evolution import METHODS

_SEEDS = 5


def main() -> None:
    """Each run has the paper's settings, and starts with no fleet remembered."""

    def seconds(example: str, method: str) -> str:
        runs = (gep.solve(gep.load_case(example), method, seed=seed) for seed in range(_SEEDS))
        return f"{median(run.seconds for run in runs):.2f} s"

    horizons = {"6 years": "benchmark-6", "14 years": "benchmark-14", "24 years": "benchmark"}
    rows = [[title, *(seconds(name, m) for m in METHODS)] for title, name in horizons.items()]
    print_table(["Horizon", *METHODS], rows)
