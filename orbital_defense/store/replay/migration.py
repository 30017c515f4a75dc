"""Formats 1 and 2, whose records were lists of fields, read as format 3.

They had one defender, whose limits were among the conditions, and whose build was in the run's
state with the boss. A saved run that goes on keeps its old stretches, so a file of format 3 can
hold some too.
"""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from msgspec import Struct, msgpack

from orbital_defense.store.replay.columns import column
from orbital_defense.store.replay.frames import Damage, decoded

_Fields: TypeAlias = dict[str, Any]

_STRETCH = """keyframe slot legs hull grace_ticks battery link score heat beams triggers events
inbound minds summary presses bursts shielded recharge_ticks chain chain_ticks rescue_ticks forks
conditions offers picks run round"""
_BODY = """id kind radius born_tick armed_tick max_accel tank law burst ration charge gone_tick prey
hull boss station"""
_MIND = "law striking countdown_ticks ping_ticks aim_dm estimate_um"
_GAUGES = "hull grace_ticks battery link recharge_ticks chain chain_ticks rescue_ticks"
_CRAFT = "full_hull laser_range recharge_ticks longest_chain lapse_ticks scoop"
_WARD_ID = 1


def is_old(stretch: bytes) -> bool:
    """Whether a packed stretch is a list, by MessagePack's first byte."""
    return stretch[:1] == b"\xdc" or b"\x90" <= stretch[:1] <= b"\x9f"


class _OldHeader(Struct):
    conditions: _Fields


def old_conditions(header: bytes) -> _Fields:
    return decoded(header, _OldHeader).conditions


def craft_in(conditions: Mapping[str, object]) -> _Fields:
    return {name: conditions[name] for name in _CRAFT.split() if name in conditions}


def migrated(stretch: bytes, rows: int, header: bytes) -> bytes:
    """The same stretch in format 3, which is checked as any other is."""
    ward_hull = old_conditions(header).get("ward_hull")
    try:
        return msgpack.encode(_stretch(_named(_STRETCH, decoded(stretch, list)), rows, ward_hull))
    except (AttributeError, LookupError, TypeError, ValueError) as error:  # it is not checked yet
        raise Damage("a record is not valid") from error


def _stretch(old: _Fields, rows: int, ward_hull: object) -> _Fields:
    def held(name: str) -> list[Any]:
        """A field that was stored whenever it changed, by row."""
        changes, value = old.get(name) or {}, None
        return [value := changes.get(row, value) for row in range(rows)] if changes else []

    def each_row(name: str) -> list[list[Any]]:
        """A field that was stored as records, each of which starts with its row."""
        found: list[list[Any]] = [[] for _ in range(rows)]
        for row, *rest in old.get(name, ()):
            found[row].append(rest)
        return found

    conditions, runs, triggers = held("conditions"), held("run"), each_row("triggers")
    world = {name: held(name) for name in ("inbound", "offers", "picks")}
    world |= {"conditions": conditions, "heat": old["heat"], "score": old["score"]}
    world["bursts"] = [dict(fired) for fired in each_row("bursts")]
    own = {name: old.get(name) for name in _GAUGES.split()} | {
        "craft": [craft_in(given) for given in conditions],
        "beam": [beams[0] if beams else None for beams in each_row("beams")],
        "forks": each_row("forks"),
        "shielded": held("shielded"),
        "build": [run.get("build", ()) for run in runs],
        "kit": [{name: x for name, x in run.get("kit", {}).items() if x} for run in runs],
        "aim": [given[0][0] if given else None for given in triggers],
        "lock": [bool(given and given[0][1]) for given in triggers],
    }
    rules = {"run": runs, "boss": [run.get("boss") for run in runs], "versus": held("round")}
    rules["ward"] = [{"id": _WARD_ID, "full_hull": ward_hull}] * rows if ward_hull else []
    legs = (_named("ticks thrust refused change", leg) for leg in old["legs"])
    events = (_named("row what body state points", event) for event in old["events"])
    return {
        "keyframe": _change(old["keyframe"]),
        "legs": [leg | {"change": _change(leg["change"])} for leg in legs],
        "summary": old["summary"],
        "world": _columns(world, rows),
        "defenders": [_columns(own, rows)],
        "rules": _columns(rules, rows),
        "slot": old["slot"],
        "events": [event | {"body": _named(_BODY, event["body"])} for event in events],
        "presses": old.get("presses", ()),
        "minds": {
            row: {key: _named(_MIND, mind) for key, mind in minds.items()}
            for row, minds in old["minds"].items()
        },
    }


def _named(names: str, values: Iterable[object]) -> _Fields:
    """Format 1 lacks the last fields of some records."""
    return dict(zip(names.split(), values, strict=False))


def _change(values: list[object]) -> _Fields:
    change = _named("gone altered added states fuel", values)
    return change | {key: [_named(_BODY, x) for x in change[key]] for key in ("altered", "added")}


def _columns(fields: Mapping[str, Any], rows: int) -> _Fields:
    """An empty field had its default throughout."""
    if any(values and len(values) != rows for values in fields.values()):
        raise Damage("a stretch disagrees about its length")
    return {name: column(values) for name, values in fields.items() if values}
