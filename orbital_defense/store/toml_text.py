"""Reads TOML as people save it, and says in their terms what is wrong with it."""

import codecs
import re
import tomllib
from pathlib import Path

from orbital_defense.errors import BadInput
from orbital_defense.store.folders import reason

LARGEST_FILE = 400_000  # bytes
DEEPEST_NESTING = 16

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Each alternative matches to the end of its line or file if unclosed, so the scan is linear.
_STRINGS_AND_COMMENTS = re.compile(
    r'"""(?:[^"\\]|\\.|"(?!""))*+"{0,5}|"(?:[^"\\\n]|\\.)*+"?'
    r"|'''(?:[^']|'(?!''))*+'{0,5}|'[^'\n]*+'?|#[^\n]*+",
    re.DOTALL,
)


def read_toml(path: Path) -> dict[str, object]:
    """The file's tables. An error's message leaves it to the caller to name the file."""
    try:
        if not path.is_file():
            raise BadInput("is not a file" if path.exists() else "no such file")
        with path.open("rb") as file:
            raw = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise BadInput(f"cannot be read: {reason(error)}") from error
    if len(raw) > LARGEST_FILE:
        raise BadInput(f"is larger than the limit of {LARGEST_FILE // 1000} KB")
    text = re.sub(r"\r+\n?", "\n", _decode(raw)).rstrip("\x1a")
    _check_nesting(text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise BadInput(_explain(str(error), text)) from error
    except ValueError as error:
        raise BadInput("holds a number with too many digits") from error


def _decode(raw: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and 0 in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    for attempt in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            return raw.removeprefix(codecs.BOM_UTF8).decode(attempt).lstrip("\ufeff")
        except UnicodeDecodeError:
            continue
    raise BadInput("is not text in UTF-8, UTF-16 or Windows-1252")


def _check_nesting(text: str) -> None:
    """The parser recurses on brackets and is quadratic in a key's dots, so look first."""
    depth = dots = 0
    for mark in re.findall(r"[\[\]{}.,=\n]", _STRINGS_AND_COMMENTS.sub("", text)):
        dots = dots + 1 if mark == "." else 0
        depth = max(0, depth + (mark in "[{") - (mark in "]}"))
        if max(depth, dots) > DEEPEST_NESTING:
            raise BadInput(f"is nested deeper than the limit of {DEEPEST_NESTING}")


def _explain(complaint: str, text: str) -> str:
    place = re.search(r" \(at line (\d+), column (\d+)\)", complaint)
    lines = text.split("\n")
    number = int(place[1]) if place else len(lines)
    line = lines[number - 1]
    column = int(place[2]) if place else len(line)
    complaint = re.sub(r" \(at .*\)$", "", complaint)[:200]
    near = line[max(0, column - 40) : column + 40]
    code = _STRINGS_AND_COMMENTS.sub('""', near)
    if comma := re.search(r"=\s*([-+]?\d+,\d+)", code):
        complaint = f"{comma[1]} has a decimal comma; write {comma[1].replace(',', '.')}"
    elif re.search("[“”„‘’]", code):
        complaint = 'has curly quotes; use straight ones (")'
    elif re.search("[−–]", code):
        complaint = "has a dash where a minus sign (-) is expected"
    elif re.search("[\u00a0\u202f\u200b]", code):
        complaint = "has a no-break or invisible space; use an ordinary one"
    elif re.search(r"=\s*(True|False|TRUE|FALSE)\b", code):
        complaint = "true and false are written in lower case"
    elif complaint == "Invalid value" and re.search(r"=\s*[A-Za-z]", code):
        complaint = 'text needs quotes around it, as in "gutman"'
    return f"line {number}: {complaint[0].lower()}{complaint[1:]}  [{near.strip()}]"
