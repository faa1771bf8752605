"""A plan file: `year`, then the units built of each candidate."""

from collections.abc import Collection, Mapping

from gep.case import InputError, Problem
from gep.case.columns import Column
from gep.case.fields import MOST_UNITS, TABLES
from gep.files.grid import HEADER_ROWS, Grid, is_empty, is_total, key_of, text_of
from gep.files.reading import best_grid, parts_of
from gep.files.tables import TableReader, is_remarks, shortened
from gep.files.writing import csv_bytes

_YEAR = TABLES["demand"].columns["year"]
_UNITS = Column("units", int, False, 0, "Units", "", high=MOST_UNITS)


def read_plan(
    data: bytes, name: str, candidates: Collection[str] = ()
) -> dict[int, dict[str, int]]:
    """Units by year and candidate. Headings may differ in case or spacing from `candidates`."""
    sheet = next(
        (read for part, read in parts_of(data, name).items() if key_of(part) == "plan"), None
    )
    grid = sheet() if sheet else best_grid(data, name, lambda grid: _header(grid) is not None)
    top = _header(grid)
    if top is None:
        message = "found no header row; expected year, then one column per candidate"
        raise InputError(Problem(message, "plan"))
    spellings = {key_of(candidate): candidate for candidate in candidates}
    names = [text_of(cell) for cell in grid.rows[top]]
    position = names.index("year") if "year" in names else [*map(key_of, names)].index("year")
    names = [n if n in candidates or not n else spellings.get(key_of(n), n) for n in names]
    # A candidate may itself be called "year", and no heading ends in a space.
    names[position] = year = "year "
    body = [row for row in grid.rows[top + 1 :] if not is_empty(row)]
    if len(body) > 1 and any(map(is_total, body[-1])):
        del body[-1]
    reader = TableReader(grid, "plan")
    columns = {}
    for heading, cells in reader.columns(top, names, body).items():
        if is_remarks(heading, cells):
            continue
        rule, shown = (_YEAR, "year") if heading == year else (_UNITS, heading)
        columns[heading] = _counts(reader, reader.cells(cells, shown, rule), shown, rule)
    plan: dict[int, dict[str, int]] = {}
    for row, start in enumerate(columns.pop(year)):
        if start in plan and start >= 0:
            reader.problems.append(Problem(f"{start} is repeated", "plan", row + 1, "year"))
        plan[start] = {candidate: counts[row] for candidate, counts in columns.items()}
    if reader.problems:
        raise InputError(shortened(reader.problems))
    return plan


def plan_csv(plan: Mapping[int, Mapping[str, int]]) -> bytes:
    """The plan as a file that `read_plan` reads."""
    names = list(dict.fromkeys(name for builds in plan.values() for name in builds))
    rows = ([year, *(builds.get(name, 0) for name in names)] for year, builds in plan.items())
    return csv_bytes(["year", *names], rows)


def _header(grid: Grid) -> int | None:
    rows = enumerate(grid.rows[:HEADER_ROWS])
    return next((number for number, row in rows if "year" in map(key_of, row)), None)


def _counts(reader: TableReader, cells: list[object], name: str, rule: Column) -> list[int]:
    """Whole numbers, with -1 where a problem was noted."""
    counts = []
    for row, cell in enumerate(cells, 1):
        try:
            counts.append(rule.parse(cell))
        except ValueError as error:
            reader.problems.append(Problem(str(error), "plan", row, name))
            counts.append(-1)
    return counts
