import pytest

from gep.files.cases.forms import read_case
from gep.files.tabular.delimited import read_delimited
from gep.files.tabular.encoding import encoding_named
from tests.files.samples import FILES, refusal, zipped


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Afşin-Elbistan", "cp1254"),
        ("Çatalağzı;Atatürk;İskenderun", "cp1254"),
        ("Işıklar;Iğdır;Doğalgaz", "cp1254"),
        ("Búrfell;Þeistareykir;Hellisheiði", "cp1252"),
        ("Dětmarovice;Temelín;Počerady", "cp1250"),
        ("Porţile de Fier;Cernavodă", "cp1250"),
        ("Château;Peñón;Århus;São João;Süd", "cp1252"),
        ("St John’s;King’s Lynn", "cp1252"),
        ("実績(万kW)", "cp932"),
        ("万kW", "cp932"),
        ("エネルギーセンター;ソーラー", "cp932"),
        ("ﾒｶﾞｿｰﾗｰ;鹿島1号機;LNG火力", "cp932"),
    ],
)
def test_a_code_page_is_told_by_its_letters_and_noted(names, encoding):
    grid = read_delimited(f"{names};1\n".encode(encoding), "a.csv")
    assert grid.rows == [[*names.split(";"), "1"]]
    assert encoding in grid.notes[0]


def test_a_case_in_a_code_page_opens_with_a_warning(caplog):
    existing = FILES["existing.csv"].replace("Peñón", "Çatalağzı").encode("cp1254")
    case = read_case(zipped(FILES | {"existing.csv": existing}), "a.zip")
    assert case.existing[0].name == "Çatalağzı"
    assert "existing.csv: The text is not UTF-8; it was read as Turkish" in caplog.text


def test_an_encoding_that_cannot_be_told_is_asked_for():
    data = "Boğaz,1".encode("cp1254")  # or Icelandic: Boðaz
    assert "can't tell which encoding" in refusal(read_delimited, data, "a.csv")
    grid = read_delimited(data, "a.csv", "cp1254")
    assert (grid.rows, grid.notes) == ([["Boğaz", "1"]], [])
    assert "line 1: the text is not in utf-8" in refusal(read_delimited, data, "a.csv", "utf-8")


def test_an_encoding_goes_by_any_of_its_names():
    assert {encoding_named(name) for name in ("Turkish", "windows-1254", "1254")} == {"cp1254"}
    assert encoding_named("Shift-JIS") == "cp932"
    for name in ("klingon", "base64", "unicode_escape", "\0"):
        assert "is not an encoding" in refusal(encoding_named, name)


def test_a_comment_at_the_top_may_hold_any_quotation_marks():
    comment = '# {"units": {"time": "UTC", "size": "5" pipe"}}'
    grid = read_delimited(f'{comment}\n#,"a,b"\n1,2\n'.encode(), "a.csv")
    assert grid.rows == [[comment], ["#", "a,b"], ["1", "2"]]
