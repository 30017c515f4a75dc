"""TOML as people save it is read, and checked against a struct. Faults are told in their terms.

The check forgives what is harmless and lists the rest.
msgspec builds the struct, but stops at the first fault and knows nothing of near misses. This
walk comes first, so that an author sees every fault at once, each with what was expected.
"""

import codecs
import math
import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import TypeAlias, TypeVar

import msgspec
from msgspec import inspect

from orbital_defense.errors import BadInput, named, suggestion
from orbital_defense.game.tuning import BREEDS
from orbital_defense.resources import asset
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

T = TypeVar("T", bound=msgspec.Struct)
Barred: TypeAlias = Mapping[tuple[type, str], str]

# What the menus call some ids. Each of these works wherever its id does.
SHOWN = {"As designed": "mixed", "Flight School": "school"} | {
    form.format(breed.name): law
    for law, breed in BREEDS.items()
    for form in ("{}", "{}s", "All {}s")
}
_MOST_FAULTS = 20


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
    elif slips := [x["say"] for x in asset("toml_slips")["slip"] if re.search(x["sign"], code)]:
        complaint = slips[0]
    elif complaint == "Invalid value" and re.search(r"=\s*[A-Za-z]", code):
        complaint = 'text needs quotes around it, as in "gutman"'
    return f"line {number}: {complaint[0].lower()}{complaint[1:]}  [{near.strip()}]"


class Faults(BadInput):
    def __init__(self, faults: list[str]) -> None:
        super().__init__("\n".join(faults))
        self.faults = faults


def build(kind: type[T], tables: object, barred: Barred = MappingProxyType({})) -> T:
    """`barred` holds keys that this file may not use, by their table, with what to say of each."""
    walk = _Walk(barred)
    cleaned = walk.clean(tables, _shape(kind), "")
    if walk.faults:
        raise Faults(walk.faults)
    return msgspec.convert(cleaned, kind)


@cache
def _shape(kind: type) -> inspect.Type:
    return inspect.type_info(kind)


class _Walk:
    def __init__(self, barred: Barred) -> None:
        self.faults: list[str] = []
        self._barred = barred

    def clean(self, value: object, shape: inspect.Type, key: str) -> object:
        match shape:
            case inspect.UnionType():  # an optional key that is given
                return self.clean(value, shape.types[0], key)
            case inspect.Metadata(extra={"reader": reader}):  # a key with a syntax of its own
                try:
                    return reader(value)
                except BadInput as error:
                    return self._expected(key, str(error), value)
            case inspect.StructType():
                return self._table(value, shape, key)
            case inspect.VarTupleType():
                return self._list(value, shape, key)
            case inspect.TupleType():
                return self._fixed_list(value, shape, key)
            case inspect.IntType() | inspect.FloatType():
                return self._number(value, shape, key)
            case inspect.LiteralType():
                return self._name(value, [str(name) for name in shape.values], key)
            case inspect.StrType():
                least, most = shape.min_length or 0, shape.max_length or 1000
                if not isinstance(value, str) or not least <= len(value.strip()) <= most:
                    return self._expected(key, f"{least} to {most} characters in quotes", value)
                return value.strip()
            case inspect.BoolType():
                return (
                    value
                    if isinstance(value, bool)
                    else self._expected(key, "true or false", value)
                )
        raise TypeError(f"no check for {shape}")

    def _table(self, value: object, shape: inspect.StructType, key: str) -> object:
        if not isinstance(value, dict):
            return self._expected(key, "a table of keys", value)
        fields = {field.name: field for field in shape.fields}
        prefix = f"{key}." if key else ""
        cleaned = {}
        for given, item in value.items():
            name = given.strip().casefold()
            if name in cleaned:
                self._fault(f"{prefix}{name}: is given twice")
            elif why := self._barred.get((shape.cls, name)):
                self._fault(f"{prefix}{name}: {why}")
            elif name in fields:
                cleaned[name] = self.clean(item, fields[name].type, prefix + name)
            else:
                hint = suggestion(name, fields) or f" Valid: {', '.join(fields)}"
                self._fault(f"{prefix}{given[:60]}: unknown key.{hint}")
        for name, field in fields.items():
            if field.required and name not in cleaned:
                self._fault(f"{prefix}{name}: is missing")
        return cleaned

    def _list(self, value: object, shape: inspect.VarTupleType, key: str) -> object:
        items = value if isinstance(value, list | tuple) else [value]  # [one] for [[one]]
        if len(items) < (shape.min_length or 0):
            return self._expected(key, f"at least {shape.min_length} in the list", value)
        if shape.max_length and len(items) > shape.max_length:
            return self._expected(key, f"at most {shape.max_length} entries", len(items))
        return [self.clean(item, shape.item_type, f"{key}[{i}]") for i, item in enumerate(items, 1)]

    def _fixed_list(self, value: object, shape: inspect.TupleType, key: str) -> object:
        size = len(shape.item_types)
        if not isinstance(value, list | tuple) or len(value) != size:
            comma = isinstance(value, list) and len(value) > size
            hint = " (is one written with a decimal comma? Use a point)" if comma else ""
            return self._expected(key, f"a list of {size} numbers{hint}", value)
        return [self.clean(v, item, key) for v, item in zip(value, shape.item_types, strict=True)]

    def _number(
        self, value: object, shape: inspect.IntType | inspect.FloatType, key: str
    ) -> object:
        whole = isinstance(shape, inspect.IntType)
        least = -math.inf if shape.ge is None else shape.ge
        most = math.inf if shape.le is None else shape.le
        wanted = "a whole number" if whole else "a number"
        if shape.le is not None:
            wanted += f" from {least:.10g} to {most:.10g}"
        if isinstance(value, str) and re.fullmatch(r"\s*[-+]?\d+,\d+\s*", value):
            wanted += ", with a point and not a decimal comma"
        elif isinstance(value, str):
            wanted += ", with no quotes"
        if (
            isinstance(value, bool)
            or not isinstance(value, int | float)
            or not (least <= value <= most and abs(value) < 1e18)
            or (whole and value != int(value))
        ):
            return self._expected(key, wanted, value)
        return int(value) if whole else float(value)

    def _name(self, value: object, names: list[str], key: str) -> object:
        if isinstance(value, str) and (found := named(value, names, SHOWN)):
            return found
        hint = suggestion(value, names, SHOWN) if isinstance(value, str) else ""
        return self._expected(key, f"one of {', '.join(names)}", value, hint)

    def _expected(self, key: str, wanted: str, value: object, hint: str = "") -> object:
        shown = "a huge number" if isinstance(value, int) and abs(value) > 1e18 else _brief(value)
        self._fault(f"{key}: expected {wanted}, found {shown}{'.' if hint else ''}{hint}")
        return None

    def _fault(self, fault: str) -> None:
        self.faults.append(fault)
        if len(self.faults) >= _MOST_FAULTS:
            raise Faults([*self.faults, "there may be more"])


def _brief(value: object) -> str:
    try:
        text = repr(value)
    except ValueError:  # a list that holds an integer too long to print
        text = "a huge number"
    return text if len(text) <= 60 else f"{text[:57]}..."
