"""Users' text on a page."""

import re
from collections.abc import Iterable

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into icons, emoji, arrows and links even when they are escaped.
_STILL_ACTIVE = re.compile(r":(?=[\w+-]+[:/]|//)|(?<=www)(?=\.)|@(?=\w)|[-<>](?=[->=])")
_WORD_JOINER = "\u2060"
_MOST_BULLETS = 200


def plain(text: object) -> str:
    """Escape Markdown and $, so that the text is shown as it is."""
    inert = _STILL_ACTIVE.sub(lambda found: found[0] + _WORD_JOINER, str(text))
    return _PUNCTUATION.sub(r"\\\g<0>", inert).replace("\n", "  \n")


def bullets(items: Iterable[object]) -> str:
    """A Markdown list of plain texts, cut short if it is very long."""
    lines = list(items)
    if (more := len(lines) - _MOST_BULLETS) > 0:
        lines[_MOST_BULLETS:] = [f"and {more:,} more"]
    return "\n".join(f"- {plain(line)}" for line in lines)
