"""A sheet or a CSV file as rows of cells, before anything is known about its columns."""

import re
import unicodedata
from dataclasses import dataclass, field

# Text, or a number that a workbook stored as one. An empty cell is "".
Cell = str | float

# How far down a header is looked for.
HEADER_ROWS = 100


class Unreadable(str):
    """Stands in for a workbook cell whose value can't be known; its text says why."""


MERGED = Unreadable("a merged cell; unmerge it and give each cell its own value")


@dataclass
class Grid:
    name: str
    rows: list[list[Cell]]  # empty rows included
    separator: str | None = None  # None for a workbook's sheet
    notes: list[str] = field(default_factory=list)
    encoding: str | None = None  # of a text file


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def is_empty(row: list[Cell]) -> bool:
    return row.count("") == len(row)


def words_of(cell: Cell) -> list[str]:
    """A heading's words, whatever their case, accents and punctuation."""
    text = unicodedata.normalize("NFKD", text_of(cell)).casefold().replace("%", " pct ")
    return re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", text))


def key_of(cell: Cell) -> str:
    """What is left of a heading without case, spacing and punctuation."""
    return "".join(words_of(cell))


def is_total(cell: Cell) -> bool:
    return key_of(cell) in ("total", "totals", "subtotal", "sum", "grandtotal")
