"""The report as one HTML file, which opens offline and prints."""

from base64 import b64encode
from collections.abc import Sequence
from pathlib import Path

import plotly.graph_objects as go
from jinja2 import Template
from plotly.offline import get_plotlyjs

import gep
from gep.case import Case
from gep.model import Evaluation
from gep.report.blocks import TABLE_STYLE, Chart, Section, Table
from gep.report.cover import Cover
from gep.report.inputs.assumptions import assumptions
from gep.report.plan import sections, sentences
from gep.report.plan.decisions import decision_text
from gep.report.plan.finance import yearly_money
from gep.report.plan.finance_section import capital_text
from gep.report.plan.tight_limits import limits_sentence
from gep.report.studies.comparison import comparison_section
from gep.report.words import GLOSSARY, certainty, headline
from gep.solvers import Result
from gep.studies.comparison import Comparison

_WIDTH, _TALLEST = 860, 1050  # what a printed page holds
_MOST_ACROSS = 5  # a longer legend stands beside its chart


def html_report(
    case: Case,
    result: Result,
    notes: Sequence[str],
    comparison: Comparison | None,
    cover: Cover,
    studies: Sequence[Section],
) -> bytes:
    """`result` must have a plan. `notes` stand under the summary."""
    plan = result.evaluation
    assert plan
    parts = sections.chapters(case, plan)
    if comparison:
        parts.append(comparison_section(comparison))
    parts += [*studies, sections.proof(case, plan, result), assumptions(case)]
    source = Path(__file__).with_name("report.html").read_text("utf-8")
    page = Template(source, autoescape=True, trim_blocks=True, lstrip_blocks=True).render(
        case=case,
        headline=headline(plan, case.settings.currency),
        key_figures=sections.key_figures(case, plan, result),
        summary=summary(case, plan, result),
        notes=notes,
        sections=parts,
        draw=_draw,
        glossary=GLOSSARY,
        title=cover.title.strip() or case.settings.name,
        period=sentences.period(case),
        cover=cover,
        logo=b64encode(cover.logo or b"").decode(),
        version=gep.__version__,
        table_style=TABLE_STYLE,
        plotly_js=get_plotlyjs(),
    )
    return page.encode("utf-8", "replace")


def summary(case: Case, plan: Evaluation, result: Result) -> dict[str, str]:
    return {
        "The need": f"{sentences.need(case, plan)} {sentences.without_building(case)}",
        "The plan": f"{sentences.first_step(plan)} {limits_sentence(plan)}",
        "The cost": sentences.cost(case, plan),
        "The financing": capital_text(yearly_money(case, plan), case.settings.currency),
        "The risk": sentences.risk(plan),
        "How sure": certainty(result).sentence,
        "To decide now": decision_text(case, plan),
    }


def _draw(block: Chart | Table) -> str:
    if isinstance(block, Table):
        return block.html()
    figure = go.Figure(block.figure).update_layout(
        template="plotly_white",
        width=_WIDTH,
        height=min(block.figure.layout.height, _TALLEST),
        font={"family": "Segoe UI, Helvetica Neue, Arial, sans-serif", "size": 13},
    )
    if len(figure.data) > _MOST_ACROSS:
        legend = {"orientation": "v", "x": 1.01, "y": 1, "yanchor": "top", "font_size": 12}
        figure.update_layout(legend=legend, margin_t=10)
    return figure.to_html(full_html=False, include_plotlyjs=False, config={"displayModeBar": False})
