"""Users' text on a page."""

import re
from collections.abc import Callable, Iterable
from typing import Any

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into icons, emoji, arrows and links even when they are escaped.
_STILL_ACTIVE = re.compile(r":(?=[\w+-]+[:/]|//)|(?<=www)(?=\.)|@(?=\w)|[-<>](?=[->=])")
_WORD_JOINER = "\u2060"
_MOST_BULLETS = 200


def plain(text: object) -> str:
    """Escape Markdown and $, so that the text is shown as it is."""
    inert = _STILL_ACTIVE.sub(lambda found: found[0] + _WORD_JOINER, str(text))
    return _PUNCTUATION.sub(r"\\\g<0>", inert).replace("\n", "  \n")


def with_unseen(label: str, words: str) -> str:
    """The label of a button or link, with words that only a screen reader gives."""
    return f"{label} *{plain(words)}*"  # style.css keeps these from view


def bullets(items: Iterable[Any], worded: Callable[[Any], str] = str) -> str:
    """A Markdown list of plain texts, cut short if it is very long."""
    entries = list(items)
    lines = [worded(entry) for entry in entries[:_MOST_BULLETS]]
    if more := len(entries) - len(lines):
        lines.append(f"and {more:,} more")
    return "\n".join(f"- {plain(line)}" for line in lines)
