"""Importing a list of plants."""

from functools import partial

import streamlit as st

from gep.case.fields import CHRONOLOGICAL, TABLES
from gep.case.imports import with_plants
from gep.files.importers.plants.areas import TargetCase
from gep.files.importers.plants.importer import import_plants
from gep.ui.case_bar import attempt
from gep.ui.faults import dialog
from gep.ui.inputs.file_choices import read_with_choices
from gep.ui.inputs.preview import preview
from gep.ui.inputs.table import TABLE_FILES
from gep.ui.state import draft, workspace
from gep.ui.text import bullets


@dialog("Import a plant list", width="large")
def ask_for_list() -> None:
    file = st.file_uploader(
        "A CSV file or workbook with a row per plant, and at least its capacity and fuel",
        type=TABLE_FILES,
    )
    if file is None:
        return
    settings = draft().settings
    hourly = settings["load_shape"] == "hourly"
    areas = tuple(area["name"] for area in draft().tables["areas"] if area["name"])
    case = TargetCase(settings["operation"] == CHRONOLOGICAL, areas)
    read = partial(import_plants, file.getvalue(), file.name, hourly, case=case)
    found = read_with_choices(file, read, (hourly, case))
    if found is None:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        ways = ("Replace the existing plants", "Add to them")
        way = st.radio("What to do", ways, horizontal=True, label_visibility="collapsed")
        changed, notes = with_plants(
            draft(), "existing", found.plants, found.typical, keep=way == ways[1]
        )
        rows = f"these {len(found.plants):,} rows" if found.plants[1:] else "this row"
        if st.button(f"Use {rows}", type="primary"):
            attempt(lambda: workspace().edit(changed))
    st.caption("Highlighted cells marked ⚠ are typical values, not from your file. Review them.")
    blank = {name: column.default for name, column in TABLES["existing"].columns.items()}
    preview("existing", [blank | plant for plant in found.plants], found.typical)
    st.markdown(f"**What was assumed or changed**\n{bullets([*found.notes, *notes])}")
