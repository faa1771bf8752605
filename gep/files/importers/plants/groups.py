"""Titles such as "Candidate plants" or "Hydro", which hold for the rows below them."""

from gep.case.fuel_types import fuel_type
from gep.files.importers.plants.statuses import standing_of
from gep.files.tabular.grid import MERGED, Cell, is_total, text_of
from gep.files.tabular.numbers import is_number

_LONGEST_TITLE = 60


def title_in(row: list[Cell]) -> str:
    """The row's only text, if it has nothing else."""
    filled = [cell for cell in row if cell != "" and cell is not MERGED]
    is_title = len(filled) == 1 and not (is_number(filled[0]) or is_total(filled[0]))
    return text_of(filled[0]) if is_title and len(text_of(filled[0])) <= _LONGEST_TITLE else ""


def group_columns(rows: list[list[Cell]]) -> dict[str, list[Cell]]:
    """The titles over each row, as columns. None unless they tell statuses or fuels."""
    titles = [title_in(row) for row in rows]
    # Footnotes have no rows below them.
    last = max((n for n, title in enumerate(titles) if not title), default=0)
    told = [title for title in titles[:last] if title]
    # A plant that has only its name is no title, so the first group needs one too.
    if not told or not (titles[0] or all(map(standing_of, told))):
        return {}
    statuses: list[Cell] = []
    others: list[Cell] = []
    status = other = ""
    for title in titles:
        if title and standing_of(title):
            status, other = title, title if fuel_type(title) else ""
        elif title:
            other = title
        statuses.append(status)
        others.append(other)
    columns = {"Group status": statuses} if any(map(standing_of, told)) else {}
    return columns | ({"Group title": others} if any(map(fuel_type, told)) else {})
