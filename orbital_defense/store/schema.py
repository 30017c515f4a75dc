"""The check of parsed TOML against a struct, which forgives what is harmless and lists the rest.

msgspec builds the struct, but stops at the first fault and knows nothing of near misses. This
walk comes first, so that an author sees every fault at once, each with what was expected.
"""

import math
import re
from collections.abc import Mapping
from functools import cache
from types import MappingProxyType
from typing import TypeAlias, TypeVar

import msgspec
from msgspec import inspect

from orbital_defense.errors import BadInput, named, suggestion
from orbital_defense.game.tuning import BREEDS

T = TypeVar("T", bound=msgspec.Struct)
Barred: TypeAlias = Mapping[tuple[type, str], str]

# What the menus call some ids. Each of these works wherever its id does.
SHOWN = {"As designed": "mixed", "Flight School": "school"} | {
    form.format(breed.name): law
    for law, breed in BREEDS.items()
    for form in ("{}", "{}s", "All {}s")
}
_MOST_FAULTS = 20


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
