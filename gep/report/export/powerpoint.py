"""The story as a PowerPoint file. Its text, tables and charts can all be edited there."""

import io
import math
from collections.abc import Sequence
from copy import deepcopy
from datetime import UTC, datetime
from operator import truediv
from typing import Any

from pptx import Presentation
from pptx.enum.shapes import PP_PLACEHOLDER
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.oxml.ns import qn
from pptx.util import Inches, Pt

from gep.report.blocks import Table
from gep.report.cover import printable
from gep.report.export.chart_format import paint, rgb
from gep.report.export.native_charts import Box, add_chart, can_draw
from gep.report.plan.story import Slide, Story
from gep.report.style import INK, SERIES

_WIDTH, _HEIGHT, _MARGIN = Inches(13.333), Inches(7.5), Inches(0.6)
_TEXT_WIDTH = _WIDTH - 2 * _MARGIN
_TITLE = _MARGIN, Inches(0.35), _TEXT_WIDTH, Inches(1)
_DETAIL = _MARGIN, Inches(1.35), _TEXT_WIDTH, Inches(0.85)
_BODY: Box = _MARGIN, Inches(2.25), _TEXT_WIDTH, Inches(4.6)
_POINTS = _MARGIN, Inches(1.5), _TEXT_WIDTH, Inches(5.3)
_FOOT = Inches(6.9)
_GREY = "#55616E"
# Every system has Arial or a twin of the same widths, so text fits as it was measured here.
_FONT, _LETTER, _BOLD_LETTER = b"Arial", 0.5, 0.54  # a letter's mean width, in font sizes


def powerpoint(story: Story) -> bytes:
    deck = Presentation()
    opening, with_points, with_figure = _layouts(deck)
    for number, slide in enumerate(story.slides):
        layout = with_points if slide.points else with_figure if number else opening
        page = deck.slides.add_slide(layout)
        if number:
            _fill(page, slide)
            _add_footer(page, story.footer)
        else:
            _write(page.shapes.title, [slide.message], 44, bold=True)
            _write(page.placeholders[1], slide.detail.splitlines(), 22, _GREY)
        if logo := story.cover.logo:
            small = _WIDTH - Inches(2.9), _FOOT, Inches(1.6), Inches(0.42)
            large = _MARGIN + Inches(0.1), Inches(0.6), Inches(4), Inches(1.2)
            _add_logo(page, logo, small if number else large)
    about = deck.core_properties
    about.title = printable(story.slides[0].message)[:255]
    about.author = about.last_modified_by = printable(story.cover.author)
    about.comments, about.created = "", datetime.now(UTC)
    about.modified = datetime.now(UTC)
    deck.save(file := io.BytesIO())
    return file.getvalue()


def _layouts(deck: Any) -> list[Any]:
    """Three of the stock layouts, laid out anew for a wide screen."""
    deck.slide_width, deck.slide_height = _WIDTH, _HEIGHT
    deck.element.sldSz.attrib.pop("type", None)
    theme = deck.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    theme.blob = theme.blob.replace(b"Calibri", _FONT)
    kept = [deck.slide_layouts[index] for index in (0, 1, 5)]
    for layout in [layout for layout in deck.slide_layouts if layout not in kept]:
        deck.slide_layouts.remove(layout)
    boxes = {
        PP_PLACEHOLDER.TITLE: _TITLE,
        PP_PLACEHOLDER.BODY: _POINTS,
        PP_PLACEHOLDER.CENTER_TITLE: (_MARGIN, Inches(2), _TEXT_WIDTH, Inches(2)),
        PP_PLACEHOLDER.SUBTITLE: (_MARGIN, Inches(4.1), _TEXT_WIDTH, Inches(2.2)),
        PP_PLACEHOLDER.FOOTER: (_MARGIN, _FOOT, Inches(9.7), Inches(0.42)),
        PP_PLACEHOLDER.DATE: (_WIDTH - Inches(2.9), _FOOT, Inches(1.6), Inches(0.42)),
        PP_PLACEHOLDER.SLIDE_NUMBER: (_WIDTH - Inches(1.2), _FOOT, Inches(0.6), Inches(0.42)),
    }
    for shape in (*deck.slide_master.placeholders, *list(kept[0].placeholders)[:2]):
        shape.left, shape.top, shape.width, shape.height = boxes[shape.placeholder_format.type]
    return kept


def _fill(page: Any, slide: Slide) -> None:
    _write(page.shapes.title, [slide.message], 28, bold=True)
    if slide.points:
        _write(page.placeholders[1], slide.points, 20, spaced=True)
        return
    left, top, width, height = _BODY
    if slide.detail:
        _write(page.shapes.add_textbox(*_DETAIL), [slide.detail], 18, _GREY)
    if slide.note:
        room = Inches(0.2) * min(1 + math.ceil(len(slide.note) / 170), 6)
        height -= room
        _write(page.shapes.add_textbox(left, top + height, width, room), [slide.note], 12, _GREY)
    if slide.table:
        _add_table(page, slide.table, (left, top, width, height))
    elif slide.figure and can_draw(slide.figure):
        _describe(add_chart(page.shapes, slide.figure, (left, top, width, height)), slide.message)


def _write(
    shape: Any,
    paragraphs: Sequence[str],
    largest: int,
    colour: str = INK,
    bold: bool = False,
    spaced: bool = False,
) -> None:
    """In the largest type that fits: PowerPoint shrinks text only when somebody edits it."""

    def fits(size: int) -> bool:
        across = (shape.width - Inches(0.6)) / Pt(size * (_BOLD_LETTER if bold else _LETTER))
        lines = sum(math.ceil(len(text) / across) + 0.6 * spaced for text in paragraphs)
        return lines * Pt(1.2 * size) <= shape.height

    size, frame = next(filter(fits, range(largest, 9, -1)), 9), shape.text_frame
    frame.word_wrap, frame.text = True, "\n".join(map(printable, paragraphs))
    frame.vertical_anchor = MSO_ANCHOR.BOTTOM if bold else MSO_ANCHOR.TOP
    for paragraph in frame.paragraphs:
        paragraph.alignment, paragraph.space_after = PP_ALIGN.LEFT, Pt(0.4 * size * spaced)
        for run in paragraph.runs:
            run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, rgb(colour)


def _add_table(page: Any, table: Table, box: Box) -> None:
    rows = [table.header, *table.rows]
    left, top, width, height = box
    lengths = [min(max(map(len, column)), 80) + 4 for column in zip(*rows, strict=True)]
    widths = [width * length // sum(lengths) for length in lengths]

    def fits(size: int) -> bool:
        across = [max(each - Inches(0.2), 1) / Pt(_BOLD_LETTER * size) for each in widths]
        lines = sum(max(1, *map(math.ceil, map(truediv, map(len, row), across))) for row in rows)
        return lines * Pt(1.2 * size) + len(rows) * Inches(0.12) <= height

    size = next(filter(fits, range(18, 9, -1)), 9)
    least_height = len(rows) * Pt(1.6 * size)  # a row grows with its text
    frame = page.shapes.add_table(len(rows), len(widths), left, top, width, least_height)
    for column, column_width in zip(frame.table.columns, widths, strict=True):
        column.width = column_width
    for at, row in enumerate(rows):
        for column, text in enumerate(row):
            cell = frame.table.cell(at, column)
            cell.text, cell.vertical_anchor = printable(text), MSO_ANCHOR.MIDDLE
            paint(cell.fill, ("#EEF3F8", "#FFFFFF")[at % 2] if at else SERIES[0])
            for paragraph in cell.text_frame.paragraphs:
                is_words = column < table.word_columns
                paragraph.alignment = PP_ALIGN.LEFT if is_words else PP_ALIGN.RIGHT
                for font in (paragraph.font, *(run.font for run in paragraph.runs)):
                    font.size = Pt(size)
                    font.bold = not at or (table.ends_with_total and at == len(table.rows))
    _describe(frame, table.title)


def _add_footer(page: Any, text: str) -> None:
    """python-pptx leaves a layout's footer and number off a new slide."""
    for shape in page.slide_layout.placeholders:
        if shape.placeholder_format.type in (PP_PLACEHOLDER.FOOTER, PP_PLACEHOLDER.SLIDE_NUMBER):
            copy = deepcopy(shape.element)
            copy.nvSpPr.cNvPr.id = max(each.shape_id for each in page.shapes) + 1
            page.shapes.element.append(copy)
    footer = next(
        s for s in page.placeholders if s.placeholder_format.type == PP_PLACEHOLDER.FOOTER
    )
    _write(footer, [text], 11, _GREY)
    footer.text_frame.vertical_anchor = MSO_ANCHOR.MIDDLE


def _add_logo(page: Any, logo: bytes, box: Box) -> None:
    left, top, width, height = box
    picture = page.shapes.add_picture(io.BytesIO(logo), left, top)
    scale = min(width / picture.width, height / picture.height)
    picture.width, picture.height = round(picture.width * scale), round(picture.height * scale)
    _describe(picture, "Logo")


def _describe(shape: Any, text: str) -> None:
    """For screen readers."""
    next(shape.element.iter(qn("p:cNvPr"))).set("descr", printable(text))
