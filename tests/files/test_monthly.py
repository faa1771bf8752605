import pytest

from gep.case import InputError
from gep.files.importers.monthly import read_months

VALUES = [10.5, *range(20, 31)]
CELLS = [str(value) for value in VALUES]
MONTHS = "Year Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"


@pytest.mark.parametrize("between", ["\t", " ", ";", ",", ", "])
def test_a_line_is_read_however_it_is_separated(between):
    line = between.join(CELLS)
    assert read_months(line) == {"": VALUES}
    text = f"{MONTHS.replace(' ', between)}\r\n1990{between}{line}\r\n\r\ndry{between}{line}\r\n"
    assert read_months(text) == {"1990": VALUES, "dry": VALUES}


@pytest.mark.parametrize("between", ["\t", " ", ";", "\n"])
def test_decimal_commas(between):
    assert read_months(between.join(CELLS).replace(".", ",")) == {"": VALUES}


def test_lines_without_names_take_the_cases():
    text = "\n".join([" ".join(CELLS)] * 2)
    assert list(read_months(text, ["wet", "dry"])) == ["wet", "dry"]
    assert list(read_months(text)) == ["year 1", "year 2"]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([], "twelve values"),
        (CELLS[1:], "11 cells"),
        (["1990", *CELLS[1:]], "year 1990 and eleven"),
        (["wet", *CELLS[1:]], "found 'wet'"),
        (["-1", *CELLS[1:]], "0 or more"),
        (["1,234", *CELLS[1:]], "could mean"),
        (["5", "", *CELLS[2:]], "an empty cell"),
    ],
)
def test_what_is_wrong_is_named(cells, cause):
    with pytest.raises(InputError, match=cause):
        read_months("\t".join(cells))
