"""TOML is read as people save it, and its faults are told in their terms."""

import codecs
import re
import tomllib
from pathlib import Path

from orbital_defense.errors import BadInput
from orbital_defense.store.folders import reason

LARGEST_FILE = 400_000  # bytes
DEEPEST_NESTING = 6
MOST_TABLES = 20_000  # and lists
MOST_VALUES = 60_000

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
# A number that is a whole value, so that its point is not taken for a dot in a key.
_DECIMALS = re.compile(r"(?<![\w.])\d++\.\d++(?=[ \t]*+[,\]}\n])")
# What UTF-8 accents and quotes, and the words of other scripts, look like in Windows-1252.
_GARBLED = re.compile("Ã[¡-¿]|â€|[¡-ÿ]{4}")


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
    text, encoding = _decode(raw)
    text = re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")
    if not text.strip():
        raise BadInput("is empty")
    if encoding == "cp1252":
        _check_western(text)
    _check_structure(text)
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        # The code page was a guess, and a wrong one can turn half a letter into a backslash.
        doubt = " (read as Windows-1252: if it is not, save it as UTF-8)" * (encoding == "cp1252")
        raise BadInput(_explain(str(error), text) + doubt) from error
    except ValueError as error:
        raise BadInput("holds a number with too many digits") from error


def _decode(raw: bytes) -> tuple[str, str]:
    """The text, and the encoding that it was read in."""
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None)
    if encoding is None and 0 in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    for attempt in [encoding] if encoding else ["utf-8", "cp1252"]:
        try:
            return raw.removeprefix(codecs.BOM_UTF8).decode(attempt).lstrip("\ufeff"), attempt
        except UnicodeDecodeError:
            continue
    raise BadInput("is not text in UTF-8, UTF-16 or Windows-1252")


def _check_western(text: str) -> None:
    """Nearly any bytes decode as Windows-1252, so look for signs that the guess was wrong."""
    for part in _STRINGS_AND_COMMENTS.finditer(text):
        if not part[0].startswith("#") and (garbled := _GARBLED.search(part[0])):
            line = text.count("\n", 0, part.start() + garbled.start()) + 1
            raise BadInput(
                f"line {line}: is in another code page than Windows-1252, or the file mixes"
                f" encodings; save it as UTF-8  [{part[0][:40]}]"
            )


def _check_structure(text: str) -> None:
    """The parser recurses on brackets, is quadratic in a key's dots and is slow to open a table,
    so look first."""
    code = _DECIMALS.sub("0", _STRINGS_AND_COMMENTS.sub("", text))
    depth = dots = 0
    for mark in re.findall(r"[\[\]{}.]|[,=\n]+", code):
        dots = dots + 1 if mark == "." else 0
        depth = max(0, depth + (mark in "[{") - (mark in "]}"))
        if max(depth, dots) > DEEPEST_NESTING:
            raise BadInput(f"is nested deeper than the limit of {DEEPEST_NESTING}")
    if code.count("[") - code.count("[[") + code.count("{") + code.count(".") > MOST_TABLES:
        raise BadInput(f"has more than the limit of {MOST_TABLES} tables and lists")
    if code.count("=") + code.count(",") > MOST_VALUES:
        raise BadInput(f"has more than the limit of {MOST_VALUES} values")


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
        if re.search(r",\d{3}$", comma[1]):
            complaint += f", or {comma[1].replace(',', '')} if it marks thousands"
    elif line.lstrip().startswith("```"):
        complaint = "is a Markdown code fence; delete it, and the one at the end"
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
