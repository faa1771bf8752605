import pytest
from streamlit.testing.v1 import AppTest

from gep.case.home import HOME


@pytest.mark.parametrize("page", ["demand", "existing_plants", "candidates", "rules"])
def test_a_page_stands_alone_and_makes_no_edit_by_itself(page):
    app = AppTest.from_file(str(HOME / "pages" / f"{page}.py"), default_timeout=60).run()
    assert not app.exception
    assert len(app.session_state.history) == 1
