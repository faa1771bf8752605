import pytest

from gep.case.wording import counted, number, rounded_down, rounded_up


@pytest.mark.parametrize(
    ("value", "text"),
    [(12345.6, "12,346"), (100, "100"), (99.99, "100"), (0.01234, "0.0123"), (1e-12, "0")],
)
def test_number(value, text):
    assert number(value) == text


def test_only_one_is_singular():
    texts = [counted(count, "row") for count in (0, 1, 1.5, 1200)]
    assert texts == ["0 rows", "1 row", "1.5 rows", "1,200 rows"]


@pytest.mark.parametrize(
    ("value", "down", "up"),
    [(1.231, 1.23, 1.24), (1.239, 1.23, 1.24), (-1.231, -1.24, -1.23), (0.07, 0.07, 0.07)],
)
def test_rounding_in_one_direction(value, down, up):
    assert (rounded_down(value, 2), rounded_up(value, 2)) == (down, up)
