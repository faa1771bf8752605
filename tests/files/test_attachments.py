"""What is kept with a case follows it, and no other."""

import pytest

from gep.files.store.saved_cases import CaseStore
from gep.files.store.workspace import Workspace
from tests.files.samples import small_draft

KEPT = ({"a": [1]}, b"\x89PNG", ["Dear"])
NOTHING = (None, None, [])


@pytest.fixture
def tab(tmp_path):
    return lambda: Workspace(CaseStore(tmp_path))


def keep_things(work):
    work.attach("pins.json", {"a": [1]})
    work.attach("logo.png", b"\x89PNG")
    work.scenarios.save("Dear", small_draft(discount_rate_pct=12))


def kept(work, name=None):
    if name:
        work.open_stored(name)
    scenarios = [each.name for each in work.scenarios.list()]
    return work.attached("pins.json"), work.attached("logo.png"), scenarios


def test_through_restart_rename_and_copy_until_the_case_is_deleted(tab):
    work = tab()
    work.open_new(small_draft(), "A")
    keep_things(work)
    work.rename("A", "v1.2")
    work.rename("v1.2", "V1.2")
    work.copy("V1.2", "B")
    work.save_as("C")
    assert [kept(tab(), name) for name in ("V1.2", "B", "C")] == [KEPT] * 3
    work.attach("pins.json", None)
    assert (kept(tab(), "C")[0], kept(tab(), "B")) == (None, KEPT)
    work.delete("B")
    for name in "AB":
        work.open_new(small_draft(), name)
        assert kept(work) == NOTHING
    assert len(list(work.store.folder.glob("cases/*.attachments"))) == 2


def test_an_example_keeps_its_own_and_hands_them_to_its_edited_copy(tab):
    work = tab()
    keep_things(work)
    assert (kept(tab()), work.is_stored) == (KEPT, False)
    work.edit(work.draft.with_settings(discount_rate_pct=5))
    assert kept(tab()) == KEPT
    work.reset()
    assert (kept(tab()), work.is_stored) == (KEPT, False)
    work.open_example("template")
    assert kept(work) == NOTHING


def test_undoing_every_edit_of_an_example_loses_nothing_that_was_kept_meanwhile(tab):
    work = tab()
    work.edit(work.draft.with_settings(discount_rate_pct=5))
    keep_things(work)
    work.undo()
    assert (kept(tab()), work.name) == (KEPT, "Leaving coal")


def test_a_failure_is_shown_and_made_good_later(tab):
    work = tab()
    work.open_new(small_draft(), "A")
    work.attach("pins.json", 1)
    (file := work.attachments.folder / "pins.json").chmod(0o444)
    work.attach("pins.json", 2)
    assert ("read-only" in work.save_error, kept(work)[0], kept(tab())[0]) == (True, 2, 1)
    file.chmod(0o644)
    work.catch_up()
    assert (work.save_error, kept(tab())[0]) == (None, 2)


def test_a_tab_whose_case_was_renamed_elsewhere_saves_a_copy(tab):
    first = tab()
    first.open_new(small_draft(), "A")
    tab().rename("A", "B")
    first.attach("pins.json", 1)
    assert (kept(tab(), "A")[0], "renamed in another tab" in first.notices[0]) == (1, True)


def test_a_damaged_attachment_is_passed_over_and_not_destroyed(tab):
    work = tab()
    work.attach("pins.json", 1)
    (work.attachments.folder / "pins.json").write_text("[1,")
    assert work.attached("pins.json") is None
    work.attach("pins.json", 2)
    assert (work.attachments.folder / "pins.backup-1.json").read_text() == "[1,"
