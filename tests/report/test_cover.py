import io

import pytest
from PIL import Image

import gep
from gep.report.cover import Cover, kept_cover, logo_from
from tests.report.cases import picture


@pytest.mark.parametrize(("form", "mode"), [("PNG", "P"), ("JPEG", "CMYK"), ("GIF", "L")])
def test_a_logo_becomes_a_small_png(form, mode):
    logo = Image.open(io.BytesIO(logo_from(picture(form, mode, (1600, 400)), "logo")))
    assert (logo.format, logo.size) == ("PNG", (800, 200))


@pytest.mark.parametrize(
    "data", [b"", b"<svg/>", picture()[:60]], ids=["empty", "svg", "cut short"]
)
def test_what_is_no_picture_is_refused_by_name(data):
    with pytest.raises(gep.InputError, match="ours: expected a PNG, JPEG"):
        logo_from(data, "ours")


def test_a_huge_picture_is_refused_before_it_is_unpacked():
    with pytest.raises(gep.InputError, match="40,000,000 pixels"):
        logo_from(picture("PNG", "1", (7000, 7000)), "ours")


def test_a_damaged_part_does_not_cost_the_rest():
    kept = {"cover.json": {"title": 7, "author": "Planning"}, "logo.png": b"?"}
    assert kept_cover(kept.get) == Cover(author="Planning")
    assert kept_cover({"cover.json": []}.get) == Cover()
