"""The proven gap over time on the national example, as it ships: the README's figure."""

from benchmarks.cases import unchanged
from benchmarks.large_cases import COLUMNS, gaps
from benchmarks.measuring import alone, print_table


def main() -> None:
    print_table(["Case", *COLUMNS], [["National", *alone(gaps, unchanged)]])
