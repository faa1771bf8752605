"""What the user adds to slides and reports: a title, an author, a logo and comments."""

import io
import re
import warnings
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any

from PIL import Image, ImageOps

from gep.case import InputError
from gep.files.tabular.sources import check_size

# Their names among what is kept with a case.
WORDS_FILE, LOGO_FILE = "cover.json", "logo.png"
LONGEST = {"title": 150, "author": 150, "comments": 5000}  # characters
MOST_LOGO_MB = 5
_MOST_PIXELS = 40_000_000
_LOGO_PIXELS = 800, 800
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Cover:
    """Plain text, and a PNG from `logo_from`. Text that is too long raises InputError."""

    title: str = ""
    author: str = ""
    comments: str = ""
    logo: bytes | None = None

    def __post_init__(self) -> None:
        for name, most in LONGEST.items():
            if (length := len(getattr(self, name))) > most:
                raise InputError(f"{name}: expected at most {most:,} characters, found {length:,}")

    @property
    def paragraphs(self) -> list[str]:
        return [line.strip() for line in self.comments.splitlines() if line.strip()]

    @property
    def byline(self) -> str:
        today = date.today()
        return " · ".join(filter(None, [self.author.strip(), f"{today.day} {today:%B %Y}"]))


def kept_cover(attached: Callable[[str], Any]) -> Cover:
    """From what is kept with a case, less any part that is damaged."""
    kept, logo = attached(WORDS_FILE), None
    words = kept if isinstance(kept, dict) else {}
    texts = {n: words[n][:most] for n, most in LONGEST.items() if isinstance(words.get(n), str)}
    if data := attached(LOGO_FILE):
        with suppress(InputError):
            logo = logo_from(data, LOGO_FILE)
    return Cover(**texts, logo=logo)


def logo_from(data: bytes, name: str) -> bytes:
    """A picture redrawn as a small PNG, so that nothing but its pixels is passed on."""
    check_size(len(data), name, MOST_LOGO_MB)
    too_large = InputError(f"{name} is too large; the limit is {_MOST_PIXELS:,} pixels")
    try:
        with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
            opened = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "WEBP", "BMP"))
        if opened.width * opened.height > _MOST_PIXELS:
            raise Image.DecompressionBombError
        picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise too_large from error
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(f"{name}: expected a PNG, JPEG, GIF, WebP or BMP picture") from error
    picture.thumbnail(_LOGO_PIXELS)
    picture.info.clear()
    picture.save(file := io.BytesIO(), "PNG")
    return file.getvalue()


def printable(text: str) -> str:
    """With a space for each character that XML can't hold."""
    return _UNPRINTABLE.sub(" ", text)
