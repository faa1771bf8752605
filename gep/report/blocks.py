"""The pieces that results are told in. The dashboard and the HTML report draw the same ones."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

import plotly.graph_objects as go

TABLE_STYLE = """
.figures { overflow-x: auto; }
.figures table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
.figures table:not(:has(th:nth-child(4))) { width: auto; min-width: 45%; }
.figures th, .figures td {
  padding: 0.3em 0.6em; border-bottom: 1px solid rgba(128, 135, 145, 0.3);
  text-align: right; vertical-align: top; white-space: nowrap;
}
.figures th {
  background: rgba(128, 145, 165, 0.14); font-weight: 600; vertical-align: bottom;
  white-space: normal; overflow-wrap: break-word; max-width: 14em;
}
.figures .words { text-align: left; }
.figures td.long { white-space: normal; overflow-wrap: anywhere; min-width: 9em; }
.figures .total td { font-weight: 600; border-top: 2px solid rgba(128, 135, 145, 0.6); }
"""
_LONG_CELL = 20


@dataclass(frozen=True)
class Chart:
    title: str
    figure: go.Figure
    note: str = ""
    wide: bool = False  # it needs the whole width of a screen


@dataclass(frozen=True)
class Table:
    """Cells are plain text. The first `word_columns` hold words, the others figures."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""
    word_columns: int = 1
    ends_with_total: bool = False

    def html(self) -> str:
        def line(tag: str, cells: Sequence[str], style: str = "") -> str:
            parts = []
            for column, cell in enumerate(cells):
                kind = "words" if column < self.word_columns else "number"
                if len(cell) > _LONG_CELL and tag == "td":
                    kind = "words long"
                parts.append(f'<{tag} class="{kind}">{escape(cell)}</{tag}>')
            return f'<tr class="{style}">{"".join(parts)}</tr>'

        total = len(self.rows) - 1 if self.ends_with_total else None
        body = "".join(line("td", row, "total" * (n == total)) for n, row in enumerate(self.rows))
        head = line("th", self.header)
        return f'<div class="figures"><table><thead>{head}</thead>{body}</table></div>'


@dataclass(frozen=True)
class Section:
    title: str
    lead: str  # the finding, in a sentence or two
    blocks: Sequence[Chart | Table] = ()
    terms: Sequence[str] = ()  # of the glossary
    notes: Sequence[str] = ()
