"""Numbers as people write them: 1,234.5 and 1.234,5 and 1 234,5."""

import re
import unicodedata
from collections.abc import Iterable

from gep.files.tabular.grid import Cell, Grid

_EXPONENT = r"(?:[eE][+-]?\d+)?"


def _written_with(decimal: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{thousands} '’]\d{{3}})+"
    if thousands == ",":
        grouped += r"|[1-9]\d?(?:,\d\d)+,\d{3}"  # lakhs and crores
    whole = rf"(?:{grouped})(?:[{decimal}]\d+)?"
    plain = rf"(?:\d+(?:[{decimal}]\d*)?|[{decimal}]\d+){_EXPONENT}"
    return re.compile(rf"[+-]?(?:{whole}|{plain})", re.ASCII)


_STYLES = {".": _written_with(".", ","), ",": _written_with(",", ".")}
_LONGEST = 400
_ROWS_SAMPLED = 300


class AmbiguousNumber(ValueError):
    """A number such as 1,234, in a file that doesn't show which decimal mark it uses."""


def _plain(text: str) -> str:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return text.removesuffix("%").strip()


def _marks_that_fit(text: str) -> list[str]:
    if len(text) > _LONGEST:
        return []
    return [mark for mark, style in _STYLES.items() if style.fullmatch(text)]


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_marks_that_fit(_plain(cell)))


def marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks of the cells that can be read in only one way."""
    marks: set[str] = set()
    for cell in set(cells):
        if isinstance(cell, str) and ("." in cell or "," in cell):
            fitting = _marks_that_fit(_plain(cell))
            marks.update(fitting if len(fitting) == 1 else ())
    return marks


def marks_in(grid: Grid) -> set[str]:
    """The decimal marks that a file shows. Commas between its cells speak for the point."""
    cells = (cell for row in grid.rows[:_ROWS_SAMPLED] for cell in row)
    if grid.separator is None:  # a percent-formatted cell was put into words by the reader
        cells = (cell for cell in cells if not str(cell).endswith("%"))
    return marks_shown(cells) | ({"."} if grid.separator == "," else set())


def without_unit(cell: Cell, unit: str, currency: str) -> Cell:
    """A figure without the column's own unit, as in "200 MW" or "$1,050"."""
    if not isinstance(cell, str) or unit in ("", "%"):
        return cell
    cell = cell.removesuffix(unit.replace("$", currency)).strip() or cell
    if "$" in unit and not any(map(str.isdigit, currency)):
        return cell.removeprefix(currency).removesuffix(currency).strip() or cell
    return cell


class NumberReader:
    """Reads a column's numbers. Its own cells settle the decimal mark, or else those around it."""

    def __init__(self, column: Iterable[Cell], marks_around: set[str]) -> None:
        self._marks = marks_shown(column) or marks_around

    def __call__(self, cell: Cell) -> float | None:
        """The number, without any percent sign, or None. Raises AmbiguousNumber."""
        if not isinstance(cell, str):
            return cell
        text = _plain(cell)
        values = {
            mark: float(re.sub(f"[^-+eE0-9{mark}]", "", text).replace(",", "."))
            for mark in _marks_that_fit(text)
        }
        if len(set(values.values())) < 2:
            return next(iter(values.values()), None)
        small, large = sorted(values.values(), key=abs)
        if cell.endswith("%"):
            return small
        if len(self._marks) == 1:
            return values[next(iter(self._marks))]
        raise AmbiguousNumber(
            f"'{cell}' could mean {small:g} or {large:.0f}; write it without a thousands "
            "separator, or with a fourth decimal"
        )
