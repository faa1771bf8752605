from scripts.case_format import PAGE, page


def test_the_reference_page_matches_the_field_table():
    assert PAGE.read_text("utf-8") == page(), "run python scripts/case_format.py"
