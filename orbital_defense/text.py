"""Users' text is made plain here, wherever it is shown or written."""

import re
import unicodedata

_REORDERING = set("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")


def plain(text: str) -> str:
    """One line with no control characters, which a terminal would obey and a font cannot draw."""
    return "".join(
        " " if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp") or c in _REORDERING else c
        for c in text
    )


def storable(name: str) -> str:
    """A file's name need not be UTF-8. Such bytes are spelt out, so that two names stay apart."""
    return name.encode(errors="backslashreplace").decode()


def slug(text: str) -> str:
    """A slug has only letters, digits and hyphens, and so is safe in a file's name anywhere."""
    return re.sub(r"[^\w]+", "-", text.casefold()).strip("-")[:40] or "level"


def clock(play_s: float) -> str:
    return f"{int(play_s) // 60}:{int(play_s) % 60:02}"


def grouped(number: int) -> str:
    return f"{number:,}".replace(",", " ")
