"""What about our plan?"""

from functools import partial

import streamlit as st

from gep.ui.explore.own_plan import show_own_plan
from gep.ui.explore.pins import show_pins
from gep.ui.explore.study import baseline, show_tabs
from gep.ui.page import start_page

case = start_page("Your own plan")
solved = baseline(case)
case, best = (solved.case, solved.result) if solved else (case, None)
if case and case.planned:
    tabs = {"Edit the schedule": show_own_plan, "Pin decisions": show_pins}
    show_tabs("own plan", {title: partial(show, case, best) for title, show in tabs.items()})
elif case:
    st.info("This case has no candidates, so there is nothing to plan.", icon=":material/info:")
