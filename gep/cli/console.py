"""Standard output and error, whatever their encoding."""

import codecs
import io
import sys
import unicodedata

_NEAREST = "gep-nearest"
_LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "×": "x", "·": ".", "≈": "~", "≤": "<=", "≥": ">=", "→": "->"}
    | {"“": '"', "”": '"', "‘": "'", "’": "'", "±": "+/-", "€": "EUR", "⚠": "!", "★": "*", "⁄": "/"}
)


def prepare_streams() -> None:
    # A closed stream is None, and `print` would then put warnings among the results.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    codecs.register_error(_NEAREST, _nearest)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors=_NEAREST)


def _nearest(error: UnicodeError) -> tuple[str, int]:
    """ASCII for what the encoding lacks. Windows redirects in cp1252, which has no minus sign."""
    assert isinstance(error, UnicodeEncodeError)
    parts = unicodedata.normalize("NFKD", error.object[error.start : error.end])
    plain = "".join(each for each in parts if not unicodedata.combining(each))
    return plain.translate(_LOOKALIKES).encode("ascii", "replace").decode(), error.end
