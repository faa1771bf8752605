"""A plan file: `year`, then the units built of each candidate and closed of each existing plant."""

from collections.abc import Collection, Mapping

from gep.case import InputError, Problem
from gep.case.columns import Column, tidy
from gep.case.fields import MOST_UNITS, TABLES
from gep.case.problems import suggestion
from gep.files.cases.tables import TableReader, is_remarks, shortened
from gep.files.tabular.grid import HEADER_ROWS, Cell, Grid, is_empty, is_total, key_of, text_of
from gep.files.tabular.reading import best_grid, parts_of
from gep.files.tabular.writing import csv_bytes

_YEAR = TABLES["demand"].columns["year"]
_MOST_ROWS = TABLES["demand"].most_rows
_YEAR_KEY = "year "  # a candidate may itself be called "year", and no name ends in a space
_UNITS = Column("units", int, False, 0, "Units", "", high=MOST_UNITS)
_DASHES = ("-", "–", "—")  # a spreadsheet's accounting format shows 0 so


def read_plan(
    data: bytes,
    name: str,
    candidates: Collection[str] = (),
    years: Collection[int] = (),
    end_year: int | None = None,
) -> dict[int, dict[str, int]]:
    """Units by year and candidate. Raises InputError with every problem.

    A plant that may close counts among the `candidates`.

    Headings may differ in case or spacing from `candidates`. Where those or the stages' `years`
    are given, the file may have no others, but rows from `end_year` on are left out.
    """
    reader, columns = _columns(data, name, candidates)
    starts = _counts(reader, columns.pop(_YEAR_KEY), "year", _YEAR)
    units = {}
    for heading, cells in columns.items():
        if heading not in candidates and is_remarks(heading, cells):
            continue
        if candidates and heading not in candidates:
            hint = suggestion(heading, candidates)
            message = f"not a candidate of this case, nor a plant that may close.{hint}"
            reader.problems.append(Problem(message, "plan", None, heading))
        units[heading] = _counts(
            reader, ["" if c in _DASHES else c for c in cells], heading, _UNITS
        )
    plan: dict[int, dict[str, int]] = {}
    for row, start in enumerate(starts):
        if start < 0 or (end_year is not None and start >= end_year):
            continue
        if start in plan:
            reader.problems.append(Problem(f"{start} is repeated", "plan", row + 1, "year"))
        elif years and start not in years:
            message = f"no stage starts in {start}; expected one of {', '.join(map(str, years))}"
            reader.problems.append(Problem(message, "plan", row + 1, "year"))
        plan[start] = {candidate: counts[row] for candidate, counts in units.items()}
    if reader.problems:
        raise InputError(shortened(reader.problems))
    return plan


def plan_csv(plan: Mapping[int, Mapping[str, int]]) -> bytes:
    """The plan as a file that `read_plan` reads."""
    names = list(dict.fromkeys(name for builds in plan.values() for name in builds))
    rows = ([year, *(builds.get(name, 0) for name in names)] for year, builds in plan.items())
    return csv_bytes(["year", *names], rows)


def _columns(
    data: bytes, name: str, candidates: Collection[str]
) -> tuple[TableReader, dict[str, list[Cell]]]:
    sheet = next(
        (read for part, read in parts_of(data, name).items() if key_of(part) == "plan"), None
    )
    grid = sheet() if sheet else best_grid(data, name, lambda grid: _header(grid) is not None)
    top = _header(grid)
    if top is None:
        message = "found no header row; expected year, then one column per candidate"
        raise InputError(Problem(message, "plan"))
    names = [tidy(text_of(cell)) for cell in grid.rows[top]]
    position = names.index("year") if "year" in names else [*map(key_of, names)].index("year")
    names = [_candidate_named(heading, candidates) for heading in names]
    names[position] = _YEAR_KEY
    body = [row for row in grid.rows[top + 1 :] if not is_empty(row)]
    if len(body) > _MOST_ROWS + 1:  # it may have a row of totals
        message = f"has {len(body):,} rows; the limit is {_MOST_ROWS} rows, one for each stage"
        raise InputError(Problem(message, "plan"))
    if len(body) > 1 and any(map(is_total, body[-1])):
        del body[-1]
    reader = TableReader(grid, "plan")
    return reader, reader.columns(top, names, body)


def _header(grid: Grid) -> int | None:
    """The fullest row with a cell that says year; a title may have one too."""
    rows = grid.rows[:HEADER_ROWS]
    found = [number for number, row in enumerate(rows) if "year" in map(key_of, row)]
    return max(found, key=lambda n: len(rows[n]) - rows[n].count(""), default=None)


def _candidate_named(heading: str, candidates: Collection[str]) -> str:
    """The one candidate that is spelt so, or nearly so; otherwise the heading itself."""
    for spelling in (str, str.casefold, key_of):
        alike = [name for name in candidates if spelling(name) == spelling(heading)]
        if len(alike) == 1 and spelling(heading):
            return alike[0]
    return heading


def _counts(reader: TableReader, cells: list[Cell], name: str, rule: Column) -> list[int]:
    """Whole numbers, with -1 where a problem was noted."""
    counts = []
    for row, cell in enumerate(reader.cells(cells, name, rule), 1):
        try:
            counts.append(rule.parse(cell))
        except ValueError as error:
            reader.problems.append(Problem(str(error), "plan", row, name))
            counts.append(-1)
    return counts
