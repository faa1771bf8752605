"""Turns a text file's bytes into text."""

import codecs
import re
import unicodedata
from collections.abc import Callable

from gep.case import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_ADVICE = 'In Excel, save it as "CSV UTF-8" or as a workbook.'
_FOREIGN_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_PUNCTUATION = "\xa0€£¥¢°²³µ·×–—‘’“”„«»…№ºª®™"


def _pairs(page: str, pattern: bytes) -> Callable[[str], bool]:
    return lambda letter: bool(re.fullmatch(pattern, letter.encode(page)))


# Each code page with a test for the commonest letters of its script. Statistical detectors need
# far more text than the few names in a table, and answer wrongly rather than not at all.
_SCRIPTS: dict[str, Callable[[str], bool]] = {
    "cp1251": lambda letter: letter.lower() in "оеаиінтсрвлкмдуыяьзг",
    "cp1253": lambda letter: letter.lower() in "αοιετσςνηυρπκμλάέίόή",
    "cp1255": lambda letter: letter in "יוהלמרתבאשנם",
    "cp1256": lambda letter: letter in "اليمونرتبةعدسحه",
    "cp932": _pairs("cp932", rb"(?s)[\x82-\x98]."),
    "cp949": _pairs("cp949", rb"[\xb0-\xc8][\xa1-\xfe]"),
    "gbk": _pairs("gbk", rb"[\xb0-\xd7][\xa1-\xfe]"),
}


def decode(data: bytes, name: str) -> tuple[str, str | None]:
    """The text, and the Windows code page if one had to be assumed. Raises InputError."""
    marked = next((page for mark, page in _MARKS if data.startswith(mark)), None)
    start = data[:2000]
    if not marked and start.count(0) > len(start) / 4:
        marked = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return data.decode(marked or "utf-8"), None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if re.search(rb"[\x01-\x08]", start) and not marked:
        raise InputError(f"{name} is not a CSV file or an Excel workbook (.xlsx)")
    page = None if marked else _code_page(data)
    if page:
        try:
            return data.decode(page), page
        except UnicodeDecodeError:
            pass
    raise InputError(f"{name}, line {line}: can't tell which encoding the text is in. {_ADVICE}")


def _code_page(data: bytes) -> str | None:
    """The one code page in which the file's words look like words."""
    words = b" ".join(dict.fromkeys(_FOREIGN_WORD.findall(data[:1_000_000])))
    as_utf8 = [c for c in words.decode("utf-8", "replace") if not c.isascii()]
    if as_utf8.count("\ufffd") <= len(as_utf8) / 3:
        return None  # UTF-8 with stray bytes
    for page in ("cp1252", "cp1250"):
        if all(map(_is_latin, words.decode(page, "replace").split())):
            return page
    scores = sorted((_share_of_common_letters(words, page), page) for page in _SCRIPTS)
    (second, _), (best, page) = scores[-2:]
    return page if best >= 0.6 and best - second >= 0.15 else None


def _is_latin(word: str) -> bool:
    """Whether a word is mostly plain letters, with no symbol in its middle."""
    parts = re.split("[’–—/·]", word.strip(_PUNCTUATION))
    accented = sum(not letter.isascii() for letter in "".join(parts))
    mostly_plain = accented <= max(1, 0.6 * len(word))
    return mostly_plain and not word.startswith("³") and all(p.isalpha() for p in parts if p)


def _share_of_common_letters(words: bytes, page: str) -> float:
    try:
        text = words.decode(page)
    except UnicodeDecodeError:
        return 0
    letters = [c for c in text if not c.isascii() and unicodedata.category(c)[0] not in "PZ"]
    return sum(map(_SCRIPTS[page], letters)) / max(len(letters), 1)
