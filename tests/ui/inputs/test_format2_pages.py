import pytest

import gep
from scripts.make_three_areas import FOLDER


@pytest.mark.parametrize("page", ["demand", "existing_plants", "candidates", "prices", "profiles"])
def test_the_input_pages_open_a_chronological_case(page_test, page):
    assert not page_test(page, gep.load_case(FOLDER)).error


def test_only_a_chronological_case_is_offered_lines(page_test):
    def kinds(case):
        return page_test("candidates", case).button_group(key="candidates kind").options

    assert "Lines" in kinds(gep.load_case(FOLDER)) and "Lines" not in kinds("island")
