"""A plan file: `year`, then the units built of each candidate."""

import csv
import io
from collections.abc import Mapping

from gep.files.writing import csv_bytes, unguarded


def read_plan(data: bytes, name: str) -> dict[int, dict[str, int]]:
    header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    return {
        int(row[0]): {unguarded(n): int(c or 0) for n, c in zip(header[1:], row[1:], strict=True)}
        for row in rows
    }


def plan_csv(plan: Mapping[int, Mapping[str, int]]) -> bytes:
    """The plan as a file that `read_plan` reads."""
    names = list(dict.fromkeys(name for builds in plan.values() for name in builds))
    rows = ([year, *(builds.get(name, 0) for name in names)] for year, builds in plan.items())
    return csv_bytes(["year", *names], rows)
