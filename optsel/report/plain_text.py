"""Plain characters for a console whose code page lacks the usual ones."""

import codecs
import unicodedata

PLAIN = "optsel_plain"  # the name of an error handler for encoders
_STAND_INS = {
    "×": "x", "·": "*", "∞": "inf", "°": "deg ", "µ": "u", "μ": "u", "κ": "kappa", "ν": "nu",
    "─": "-", "━": "-", "–": "-", "—": "-", "−": "-", "≤": "<=", "≥": ">=", "⌀": "dia.",
    "′": "'", "’": "'", "“": '"', "”": '"', "ß": "ss", "ø": "o", "Ø": "O",
}  # fmt: skip


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _STAND_INS.get(character) or unaccented or "?", error.start + 1


codecs.register_error(PLAIN, _stand_in)


def printable(text: str, encoding: str) -> str:
    """Return a text with stand-ins for the characters that an encoding lacks.

    >>> printable("40 × 80 at 70 °C, 12 mm²/s", "ascii")
    '40 x 80 at 70 deg C, 12 mm2/s'
    """
    return text.encode(encoding, PLAIN).decode(encoding)
