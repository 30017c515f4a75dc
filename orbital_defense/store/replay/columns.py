"""Columns: the value of one named field at each row of a stretch.

A column is stored as `[lengths, values]`: each value once for each run of equal ones, and a byte
for the length of each run but the last. One that holds its default throughout is left out.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import chain, compress, count, repeat
from operator import ne, sub
from typing import Annotated, Any, get_type_hints

from msgspec import Raw, msgpack

from orbital_defense.store.replay.frames import Damage, decoded
from orbital_defense.store.replay.records import EACH_TICK, Columns


def column(values: Sequence[object]) -> Raw:
    if values.count(values[0]) == len(values):
        return Raw(msgpack.encode((b"", values[:1])))
    starts = [0, *compress(count(1), map(ne, values[1:], values))]
    return Raw(msgpack.encode((bytes(map(sub, starts[1:], starts)), [values[i] for i in starts])))


def packed(
    fields: Iterable[tuple[str, Sequence[object]]], defaults: Mapping[str, object]
) -> Columns:
    """The columns of these names and values."""
    return {
        name: column(values)
        for name, values in fields
        if name not in defaults or values.count(defaults[name]) < len(values)
    }


def spread(stored: Raw, kind: Any, rows: int) -> list[Any]:
    """A column's value at each row, checked as being of this type."""
    lengths, values = decoded(stored, tuple[bytes, Annotated[list[kind], EACH_TICK]])
    if len(values) != len(lengths) + 1 or sum(lengths) >= rows:
        raise Damage("a stretch disagrees about its length")
    return list(chain.from_iterable(map(repeat, values, (*lengths, rows - sum(lengths)))))


def unpacked(
    stored: Columns, record: type, names: Iterable[str], defaults: Mapping[str, object], rows: int
) -> dict[str, list[Any]]:
    """The value at each row of each of these fields of a named tuple, by name."""
    fields = {}
    for name in names:
        if name in stored:
            fields[name] = spread(stored[name], _types(record)[name], rows)
        elif name in defaults:
            fields[name] = [defaults[name]] * rows
        else:
            raise Damage(f"a stretch has no {name}")
    return fields


@cache
def _types(record: type) -> dict[str, Any]:
    return get_type_hints(record, include_extras=True)
