"""One column of the field table: how it is described and what it accepts."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_WHOLE = re.compile(r"\d{1,15}\.0")
_YES_NO = {"yes": True, "y": True, "true": True, "1": True, "1.0": True}
_YES_NO |= {"no": False, "n": False, "false": False, "0": False, "0.0": False}
_ODD_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f]")
_INVISIBLE = re.compile("[\u00ad\u200b\u2060\ufeff]")
LONGEST_TEXT = 200


def tidy(text: str) -> str:
    """One spelling for texts that look the same: composed accents, and plain spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _ODD_SPACES.sub(" ", _INVISIBLE.sub("", text)))
    return text.strip()


def is_blank(cell: object) -> bool:
    """Empty cells arrive as None, as spaces or, from a data frame, as NaN."""
    if isinstance(cell, float):
        return math.isnan(cell)
    return cell is None or (isinstance(cell, str) and not tidy(cell))


@dataclass(frozen=True)
class Column:
    name: str
    type: type  # str, int, float or bool
    required: bool
    default: Any
    title: str
    help: str
    unit: str = ""  # "$" stands for the case's currency
    low: float = 0
    high: float = 1e15
    positive: bool = False  # `low` itself is not allowed
    choices: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()  # the kinds of plant it applies to; empty for all
    since: int = 1  # the format that added it
    decision: bool = False  # it belongs to the further decisions, which most cases leave out
    chronological: bool = False  # it needs chronological operation
    chronological_choices: tuple[str, ...] = ()  # those of its choices that do

    def label(self, currency: str = "$") -> str:
        """The heading that people see, such as "Unit size (MW)"."""
        return f"{self.title} ({self.unit.replace('$', currency)})" if self.unit else self.title

    @property
    def is_year(self) -> bool:
        return self.type is int and self.name.endswith("year")

    @property
    def expected(self) -> str:
        """What the column accepts, in words."""
        if self.choices:
            return "one of " + ", ".join(self.choices)
        if self.type is bool:
            return "yes or no"
        if self.type is str:
            return f"text of at most {LONGEST_TEXT} characters"
        noun = "a whole number" if self.type is int else "a number"
        if self.low == -Column.high:
            return noun
        low, high = (f"{x:,.12g}" if x > 9999 else f"{x:g}" for x in (self.low, self.high))
        if self.high == Column.high:
            return f"{noun} above {low}" if self.positive else f"{noun} of {low} or more"
        if self.positive:
            return f"{noun} above {low}, up to the limit of {high}"
        return f"{noun} from {low} to {high}"

    def parse(self, cell: Any) -> Any:
        """The cell as this column's type. Raises ValueError with a message for the user."""
        if is_blank(cell):
            if self.required:
                raise ValueError(f"is empty; expected {self.expected}")
            return self.default
        text = tidy(str(cell))
        value = self._read(text)
        if value is None:
            found = text.removesuffix(".0") if isinstance(cell, float) else text[:60]
            raise ValueError(f"expected {self.expected}, found '{found}'")
        return value

    def _read(self, text: str) -> Any:
        if self.choices:
            return text.casefold() if text.casefold() in self.choices else None
        if self.type is bool:
            return _YES_NO.get(text.casefold())
        if self.name == "weather_year" and _WHOLE.fullmatch(text):
            return text.removesuffix(".0")  # a label that a spreadsheet held as a number
        if self.type is str:
            return text if len(text) <= LONGEST_TEXT else None
        if self.unit == "%":
            text = text.removesuffix("%").strip()
        if not _NUMBER.fullmatch(text):
            return None
        number = float(text) + 0.0  # no negative zero
        if not self.low <= number <= self.high or (self.positive and number == self.low):
            return None
        if self.type is int:
            return int(number) if number.is_integer() else None
        return number
