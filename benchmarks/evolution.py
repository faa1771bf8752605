"""How long the evolutionary methods take on the benchmark. Run: python benchmarks/evolution.py"""

from statistics import median

import gep
from gep.solvers.evolution import METHODS

TARGET_SECONDS = {"benchmark-6": 0.3, "benchmark": 3.0}
SEEDS = 5


def measure() -> dict[str, float]:
    """By example and method, the median seconds of a run with the paper's settings.

    Each run starts with no fleet remembered; compiling is left out, as in every `seconds`.
    """
    return {
        f"{example} {method}": median(
            gep.solve(gep.load_case(example), method, seed=seed).seconds for seed in range(SEEDS)
        )
        for example in TARGET_SECONDS
        for method in METHODS
    }


if __name__ == "__main__":
    for name, seconds in measure().items():
        print(f"{name:28} {seconds:6.2f} s   target {TARGET_SECONDS[name.split()[0]]} s")
