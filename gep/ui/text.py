"""Users' text on a page."""

import re
from collections.abc import Iterable

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into icons, emoji, arrows and links even when they are escaped.
_STILL_ACTIVE = re.compile(r":(?=[\w+-]+[:/]|//)|(?<=www)(?=\.)|@(?=\w)|[-<>](?=[->=])")
_WORD_JOINER = "\u2060"


def plain(text: object) -> str:
    """Escape Markdown and $, so that the text is shown as it is."""
    inert = _STILL_ACTIVE.sub(lambda found: found[0] + _WORD_JOINER, str(text))
    return _PUNCTUATION.sub(r"\\\g<0>", inert).replace("\n", "  \n")


def bullets(items: Iterable[object]) -> str:
    """A Markdown list of plain texts."""
    return "\n".join(f"- {plain(item)}" for item in items)
