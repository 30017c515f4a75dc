"""From a level's tables to a level: what each format allows, and keys that contradict."""

from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter

from orbital_defense.errors import BadInput, suggestion
from orbital_defense.game.level import (
    GOALS_SINCE_FORMAT_2,
    LEVEL_FORMAT,
    SINCE_FORMAT_2,
    DefenderTable,
    Entry,
    Level,
)
from orbital_defense.game.run.build import UPGRADES
from orbital_defense.store.schema import Faults, build

MOST_LISTED = 5000  # objects named by `count`, over the whole level
MOST_LISTED_ATTACKERS = 200
FASTEST_SPAWNING = 100.0  # objects a second, over all the entries that repeat
FASTEST_ATTACKERS = 10.0
MOST_THRUSTS = 12  # each different `thrust` needs reach tables of its own

_SET_BY_THE_CHASE = (
    *("altitude_km", "duration_s", "slot", "defender.hull", "defender.rescue"),
    *("debris", "depots", "tankers", "attackers", "waves", "steps"),
    # Its tanks must match the map, so it is fought under the first rules.
    *SINCE_FORMAT_2[Level],
    *(f"defender.{key}" for key in SINCE_FORMAT_2[DefenderTable]),
)
# The keys that each of these tables needs beside it, and those that it cannot have.
_BESIDE = {
    "run": (
        ("shields", "burst", "chain"),
        ("duration_s", "slot", "waves", "steps", "attackers"),
    ),
    "versus": (("duration_s",), ("waves", "steps", "attackers")),
}
_NEEDS_FORMAT_2 = "is not in level format 1. Write format = 2 at the top of the file"
_NOT_IN_FORMAT_1 = {
    (table, key): _NEEDS_FORMAT_2 for table, keys in SINCE_FORMAT_2.items() for key in keys
}


def level_from(tables: dict[str, object]) -> Level:
    version = next((tables[key] for key in tables if key.strip().casefold() == "format"), None)
    if isinstance(version, int | float) and LEVEL_FORMAT + 1 <= version < 1e9:
        raise BadInput(
            f"format: is {version}, which needs a newer Orbital Defense; "
            f"this one reads up to format {LEVEL_FORMAT}"
        )
    level = build(Level, tables, _NOT_IN_FORMAT_1 if version == 1 else {})
    if faults := list(_contradictions(level)):
        raise Faults(faults[:20])
    return level


def _contradictions(level: Level) -> Iterator[str]:
    if not 1 <= level.format <= LEVEL_FORMAT:
        yield f"format: expected 1 or {LEVEL_FORMAT}, found {level.format}"
    if any(inner >= outer for inner, outer in pairwise(level.rings_m)):
        yield "rings_m: expected rising radii, the innermost first"
    if level.defender.rescue_fuel and not level.defender.rescue:
        yield "defender.rescue_fuel: expected rescue = true beside it"
    for number, step in enumerate(level.steps, 1):
        if level.format == 1 and step.until in GOALS_SINCE_FORMAT_2:
            yield f'steps[{number}].until: "{step.until}" {_NEEDS_FORMAT_2}'
        elif step.until == "burst" and not level.burst:
            yield f'steps[{number}].until: "burst" cannot be done. Add a [burst] table'
    for number, depot in enumerate(level.depots, 1):
        if depot.loop_m and (depot.orbit or depot.position):
            yield f"depots[{number}]: expected one of loop_m, orbit and position, found two"
        if depot.loop_m and depot.loop_m[0] > depot.loop_m[1]:
            yield f"depots[{number}].loop_m: expected the least first, then the most"
    if level.medals and sorted(level.medals) != list(level.medals):
        yield "medals: expected bronze, silver and gold in rising order"
    yield from _escape_contradictions(level)
    yield from _mode_contradictions(level)
    entries: list[Entry] = []
    for group in ("debris", "depots", "tankers", "attackers"):
        for number, entry in enumerate(getattr(level, group), 1):
            entries.append(entry)
            if entry.orbit and entry.position:
                yield f"{group}[{number}]: expected orbit or position, found both"
            if entry.velocity and not entry.position:
                yield f"{group}[{number}].velocity: expected a position beside it"
            if entry.until_s is not None and entry.until_s < entry.at_s:
                yield f"{group}[{number}].until_s: expected at least at_s ({entry.at_s:g})"
    for what, some, most, fastest in (
        ("objects", entries, MOST_LISTED, FASTEST_SPAWNING),
        ("attackers", level.attackers, MOST_LISTED_ATTACKERS, FASTEST_ATTACKERS),
    ):
        if (listed := sum(entry.count for entry in some)) > most:
            yield f"count: expected at most {most} {what} in all, found {listed}"
        if (rate := sum(e.count / e.every_s for e in some if e.every_s)) > fastest:
            yield f"every_s: expected at most {fastest:g} {what} a second, found {rate:.0f}"
    if (thrusts := len({entry.thrust for entry in level.attackers} - {None})) > MOST_THRUSTS:
        yield f"thrust: expected at most {MOST_THRUSTS} different values, found {thrusts}"


def _mode_contradictions(level: Level) -> Iterator[str]:
    tables = [table for table in ("run", "ward", "versus") if getattr(level, table)]
    if len(tables) > 1:
        yield f"{tables[1]}: expected one of [run], [ward] and [versus], found [{tables[0]}] too"
    for mode, table in (("escort", "ward"), ("versus", "versus")):
        if level.mode == mode and table not in tables:
            yield f'{table}: is missing, and mode = "{mode}" needs it'
    for number, attacker in enumerate(level.attackers, 1):
        if attacker.hunts == "ward" and not level.ward:
            yield f'attackers[{number}].hunts: there is no "ward". Add a [ward] table'
    for table, (needed, barred) in _BESIDE.items():
        for key in (needed + barred) * (table in tables):
            if key in needed and not getattr(level, key):
                yield f"{key}: is missing, and [{table}] needs it"
            elif key in barred and getattr(level, key):
                yield f"{key}: has no place beside [{table}], which sets that itself"
    if level.run:
        if level.mode != "survival":
            yield f'mode: expected "survival" beside a [run] table, found "{level.mode}"'
        for key in ("start", "banned"):
            for name in (x for x in getattr(level.run, key) if x not in UPGRADES):
                hint = suggestion(name, UPGRADES) or f" Valid: {', '.join(UPGRADES)}"
                yield f"run.{key}: unknown upgrade {name!r}.{hint}"


def _escape_contradictions(level: Level) -> Iterator[str]:
    if level.escape is None:
        if level.mode == "escape":
            yield 'escape: is missing, and mode = "escape" needs it'
        return
    if level.mode != "escape":
        yield f'mode: expected "escape" beside an [escape] table, found "{level.mode}"'
    for key, start in (("start", level.escape.start), ("pursuer", level.escape.pursuer)):
        if fault := start.fault():
            yield f"escape.{key}: {fault}"
    bare = Level(format=level.format, name=level.name)
    for key in _SET_BY_THE_CHASE:
        if attrgetter(key)(level) != attrgetter(key)(bare):
            yield f"{key}: has no place in an escape scenario, where the chase sets up the fight"
