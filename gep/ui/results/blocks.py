"""Draws the sections of gep.report on a page."""

from itertools import groupby

import streamlit as st

from gep.report.blocks import TABLE_STYLE, Chart, Section, Table
from gep.report.words import GLOSSARY
from gep.ui import charts
from gep.ui.text import plain

_MOST_BUTTONS = 12  # with more stages, the year is chosen from a list


def choose_year(years: tuple[int, ...]) -> int:
    if len(years) > _MOST_BUTTONS:
        return st.selectbox("Year", years, len(years) - 1, width=160)
    return st.segmented_control("Year", years, default=years[-1], required=True) or years[-1]


def show_section(section: Section, lead: bool = True) -> None:
    if lead:
        st.markdown(plain(section.lead))
    for in_pairs, group in groupby(section.blocks, lambda b: isinstance(b, Chart) and not b.wide):
        blocks, across = list(group), 2 if in_pairs else 1
        for start in range(0, len(blocks), across):
            for place, block in zip(st.columns(across), blocks[start:], strict=False):
                with place:
                    show_block(block, titled=lead)
    terms = (f"**{term}.** {plain(GLOSSARY[term])}" for term in section.terms)
    if lines := [*map(plain, section.notes), *terms]:
        st.caption("  \n".join(lines))


def show_block(block: Chart | Table, titled: bool = True) -> None:
    with st.container(gap="xxsmall"):
        if titled:
            st.markdown(f"**{plain(block.title)}**")
        if isinstance(block, Chart):
            charts.show(block.figure, key=block.title)
        else:
            st.html(f"<style>{TABLE_STYLE}</style>{block.html()}")
        if block.note:
            st.caption(plain(block.note))
