"""The presentation: one slide at a time, in large type."""

from functools import partial
from html import escape

import streamlit as st

from gep.report.plan import story
from gep.report.style import INK
from gep.studies.alternatives import Without, without_each
from gep.studies.solving import Solver
from gep.ui import charts, jobs, state
from gep.ui.solving import SolvedCase
from gep.ui.text import plain

_ALTERNATIVES = "The alternatives"
_STEPS = [*story.SLIDES, _ALTERNATIVES]
_FRAME = "div:has(> .st-key-slide-frame)"
# A slide fills the screen, whatever the projector's size.
_STYLE = f"""
{_FRAME} {{ height: calc(100vh - 190px); flex: none; }}
.slide {{ overflow-wrap: anywhere; }}
.slide h2 {{ margin: 0; font-size: max(1.5rem, 2.3vw); line-height: 1.2; text-wrap: pretty; }}
.slide p {{ margin: 0.4em 0 0; font-size: max(1.1rem, 1.55vw); line-height: 1.3; }}
"""


def show_presentation(shown: SolvedCase) -> None:
    step = _choose_step()
    # Where they are quick to find, the alternatives are ready by the time their slide comes up.
    if shown.result.method == "exact" and not shown.stale:
        _alternatives_job(shown)
    if step != _ALTERNATIVES:
        _show_slide(story.SLIDES[step](shown.case, shown.plan))
    else:
        job = _alternatives_job(shown)
        if (others := jobs.outcome(job, _describe)) is not None:
            _show_slide(story.alternatives(shown.case, shown.result, others))
            if job.cancel.is_set():
                st.button("Finish the comparison", on_click=jobs.forget, args=(job.slot, job.key))
    is_example = not shown.stale and state.example()
    notes = ["An example: its costs are illustrative"] * bool(is_example)
    if state.typical_values():
        notes.append("Some plant figures are typical values, not yet reviewed")
    if not shown.plan.feasible:
        notes.append("This plan does not meet every limit")
    if shown.case.settings.accounting == "benchmark":
        notes.append("Benchmark accounting overstates salvage, and so favours late reactors")
    st.caption(plain(" · ".join([shown.case.settings.name, *notes])))


def _choose_step() -> str:
    position = _STEPS.index(st.session_state.setdefault("slide", _STEPS[0]))

    def move(by: int) -> None:
        target = _STEPS.index(st.session_state.slide) + by
        st.session_state.slide = _STEPS[min(max(target, 0), len(_STEPS) - 1)]

    with st.container(horizontal=True):
        st.segmented_control(
            "Step", _STEPS, key="slide", required=True, label_visibility="collapsed"
        )
        st.space("stretch")
        st.button("Back", on_click=move, args=(-1,), shortcut="Left", disabled=position == 0)
        is_last = position == len(_STEPS) - 1
        st.button(
            "Next", on_click=move, args=(1,), shortcut="Right", disabled=is_last, type="primary"
        )
    return _STEPS[position]


def _show_slide(slide: story.Slide) -> None:
    words = f"<h2>{escape(slide.message)}</h2><p>{escape(slide.detail)}</p>"
    rows = len(slide.figure.layout.yaxis.ticktext or ()) if slide.figure else 0
    style = f"{_STYLE} {_FRAME} {{ min-height: {260 + 30 * rows}px; }}"
    with st.container(key="slide-frame", height=600, border=False):
        st.html(f'<style>{style}</style><div class="slide">{words}</div>')
        if figure := slide.figure:
            large = {"size": 18, "color": INK}
            axis = {"tickfont": large, "title": {"font": large}}
            legend = {"font": large, "yref": "container", "y": 1, "yanchor": "top"}
            figure.update_layout(font=large, legend=legend, xaxis=axis, yaxis=axis)
            charts.show(figure, stretch=True)


def _alternatives_job(shown: SolvedCase) -> jobs.Job[list[Without]]:
    return jobs.start("presented alternatives", shown.key, partial(_find_alternatives, shown))


def _find_alternatives(shown: SolvedCase, job: jobs.Job) -> list[Without]:
    def note(done: int, total: int) -> None:
        job.progress = done, total

    return without_each(shown.case, shown.result, Solver(cancel=job.cancel, on_progress=note))


def _describe(progress: tuple[int, int]) -> tuple[float, str]:
    done, total = progress
    return done / max(total, 1), f"Planning without each technology in turn: {done} of {total}"
