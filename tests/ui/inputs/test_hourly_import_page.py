import numpy as np

from tests.files.hourly import SUN, file, times
from tests.ui.driver import open_workspace


def test_a_file_that_needs_help_is_mended_in_the_preview(app):
    page = app.open("profiles", "template")
    page.get_by_text("Solar", exact=True).click()
    app.settle()
    data, name = file("time (UTC),Roof,Field", times(), SUN / 2, np.roll(SUN, 7))
    app.upload(name, data)
    app.see("several columns that could be meant")
    for label, answer, then in (("Column", "Field", "far from noon"), ("Time shift", "-7", "7 h")):
        app.settle()
        field = page.locator(f'input[role=combobox][aria-label*="{label}"]').first
        field.click()
        field.fill(answer)
        page.get_by_role("option", name=answer, exact=True).click()
        app.see(then)
    app.click("Use this profile")
    app.see("In this case")
    assert np.array_equal(open_workspace().draft.tables["profiles"]["solar"], SUN)
