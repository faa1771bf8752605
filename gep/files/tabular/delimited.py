"""Splits a text file into cells."""

import csv
import io
import re

from gep.case import InputError
from gep.files.tabular.encoding import ENCODINGS, decode
from gep.files.tabular.grid import Cell, Grid
from gep.files.tabular.sources import check_cells
from gep.files.tabular.writing import unguarded

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(\r\n|\r|\n)', re.IGNORECASE)
_QUOTED = re.compile(r'(?:^|(?<=[,;\t|\r\n])) *"(?:[^"]|"")*+"')
_WHOLE_CELL = re.compile(_QUOTED.pattern + r"(?=[,;\t|]|$)")
_TOP_COMMENTS = re.compile(r"(?:#[^\r\n]*+[\r\n]++)++")
_ONE_NUMBER = re.compile(r"-?\d[\d.]*,\d+([eE][+-]?\d+|%)?")


def read_delimited(data: bytes, name: str, encoding: str | None = None) -> Grid:
    text, used = decode(data, name, encoding)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    text = _quoted_comments(text)
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], "\n" + text[declared.end() :]
    else:
        separator = _separator(text)
    check_cells(text.count(separator) + max(text.count("\n"), text.count("\r")), 0, name)
    rows: list[list[Cell]] = []
    line = 1
    try:
        lines = io.StringIO(text, newline="")
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        for row in reader:
            is_fence = len(row) == 1 and row[0].startswith("```")  # copied from a web page
            rows.append([] if is_fence else [unguarded(cell.strip()) for cell in row])
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        cause = "is too long" if "limit" in str(error) else 'has an unmatched quotation mark (")'
        raise InputError(f"{name}, line {line}: a cell {cause}") from error
    width = max(map(len, rows), default=0)
    check_cells(width * len(rows), width, name)
    is_guessed = not (encoding or used.startswith("utf"))
    notes = [_guess_note(text, used)] if is_guessed else []
    return Grid(name, rows, separator, notes, used)


def _guess_note(text: str, page: str) -> str:
    """With some words that it gave, by which the user can tell a wrong guess."""
    words = dict.fromkeys(w[:30] for w in re.findall(r"\w+", text[:200_000]) if not w.isascii())
    shown = f", which gives {', '.join(list(words)[:3])}" if words else ""
    return f"The text is not UTF-8; it was read as {ENCODINGS[page]} (code page {page}){shown}."


def _quoted_comments(text: str) -> str:
    """Makes one cell of each # line at the top whose quotation marks aren't those of cells."""

    def quoted(line: re.Match[str]) -> str:
        if '"' not in _WHOLE_CELL.sub("", line[0]):
            return line[0]
        return '"' + line[0].replace('"', '""') + '"'

    top = _TOP_COMMENTS.match(text)
    return re.sub(r"[^\r\n]+", quoted, top[0]) + text[top.end() :] if top else text


def _separator(text: str) -> str:
    """Commas also turn up in numbers and names, so the rarer separators get the benefit."""
    lines = re.split(r"[\r\n]+", _QUOTED.sub("q", text[:100_000]))
    lines = [line.strip(" ") for line in lines[:200] if line.strip()]
    counts = {mark: sum(mark in line for line in lines) for mark in "\t;|,"}
    rival = max("\t;|", key=counts.__getitem__)
    commas = counts[","]
    if counts[rival] and (counts[rival] >= commas or len(lines) > commas < 2 * counts[rival]):
        return rival
    with_comma = [line for line in lines if "," in line]
    if 0 < commas < len(lines) and all(map(_ONE_NUMBER.fullmatch, with_comma)):
        return ";"  # a single column of numbers with decimal commas
    return ","
