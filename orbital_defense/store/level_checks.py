"""From a level's tables to a level: what each format allows, and keys that contradict."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise
from operator import attrgetter

from msgspec.structs import replace

from orbital_defense.errors import BadInput, suggestion
from orbital_defense.game.level import (
    GOALS_SINCE_FORMAT_2,
    LEVEL_FORMAT,
    DefenderTable,
    Entry,
    Level,
    Pool,
    Table,
)
from orbital_defense.game.rulebook import RULES, WholeLevel, asked_for
from orbital_defense.store.cards import cards
from orbital_defense.store.schema import Barred, Faults, build

MOST_LISTED = 5000  # objects named by `count`, over the whole level
MOST_LISTED_ATTACKERS = 200
FASTEST_SPAWNING = 100.0  # objects a second, over all the entries that repeat
FASTEST_ATTACKERS = 10.0
MOST_THRUSTS = 12  # each different `thrust` needs reach tables of its own

_SET_BY_THE_CHASE = (
    *("altitude_km", "duration_s", "slot", "defender.hull", "defender.rescue"),
    *("debris", "depots", "tankers", "attackers", "waves", "steps"),
    # Its tanks must match the map, so it is fought under the first rules.
    *WholeLevel.since,
    *(f"defender.{key}" for key in DefenderTable.since),
)


def level_from(tables: dict[str, object]) -> Level:
    version = next((tables[key] for key in tables if key.strip().casefold() == "format"), None)
    if isinstance(version, int | float) and LEVEL_FORMAT + 1 <= version < 1e9:
        raise BadInput(
            f"format: is {version}, which needs a newer Orbital Defense; "
            f"this one reads up to format {LEVEL_FORMAT}"
        )
    known = isinstance(version, int | float) and version in range(1, LEVEL_FORMAT + 1)
    level = build(WholeLevel, tables, _too_new_for(version) if known else {})
    faults: list[str] = []
    level = _with_ids(level, faults)
    if faults := faults or list(_contradictions(level)):
        raise Faults(faults[:20])
    return level


@cache
def _too_new_for(version: int) -> Barred:
    """The keys that later formats added."""
    tables, barred = [Table], dict[tuple[type, str], str]()
    for table in tables:  # it grows
        tables += table.__subclasses__()
        for key, since in table.since.items():
            if since > version:
                barred[table, key] = _needs_format(since, version)
    return barred


def _needs_format(since: int, version: int, fault: str = "is not") -> str:
    return f"{fault} in level format {version:g}. Write format = {since} at the top of the file"


def _with_ids(level: Level, faults: list[str]) -> Level:
    """The level with an id for each name that its rules' tables give, such as one on a card."""

    def id_of(name: str, pool: Pool, key: str) -> str:
        ids = {cards()[x].name.casefold(): x for x in pool.ids if x in cards()}
        ids |= {x: x for x in pool.ids}
        if name.casefold() not in ids:
            hint = suggestion(name, ids) or f" Valid: {', '.join(sorted(pool.ids))}"
            faults.append(f"{key}: unknown {pool.what} {name!r}.{hint}")
        return ids.get(name.casefold(), name)

    for rule in asked_for(level):
        table = getattr(level, rule.id)
        for key, pool in table.pools.items():
            given, where = getattr(table, key), f"{rule.id}.{key}"
            if isinstance(given, str):
                table = replace(table, **{key: id_of(given, pool, where)})
            elif not all(name in pool.ids for name in given):
                table = replace(table, **{key: tuple(id_of(x, pool, where) for x in given)})
        level = replace(level, **{rule.id: table})
    return level


def _contradictions(level: Level) -> Iterator[str]:
    if not 1 <= level.format <= LEVEL_FORMAT:
        yield f"format: expected 1 to {LEVEL_FORMAT}, found {level.format}"
    if any(inner >= outer for inner, outer in pairwise(level.rings_m)):
        yield "rings_m: expected rising radii, the innermost first"
    if level.defender.rescue_fuel and not level.defender.rescue:
        yield "defender.rescue_fuel: expected rescue = true beside it"
    for number, step in enumerate(level.steps, 1):
        if level.format == 1 and step.until in GOALS_SINCE_FORMAT_2:
            yield f'steps[{number}].until: "{step.until}" {_needs_format(2, 1)}'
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
    yield from _rule_contradictions(level)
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


def _rule_contradictions(level: Level) -> Iterator[str]:
    asked = [rule.id for rule in asked_for(level)]
    if len(asked) > 1 and level.format < 3:
        yield f"{asked[1]}: {_needs_format(3, level.format, f'cannot stand beside [{asked[0]}]')}"
    for rule in asked_for(level):
        for key in (key for key in rule.needs if not getattr(level, key)):
            yield f"{key}: is missing, and [{rule.id}] needs it"
        for key in (key for key in rule.bars if getattr(level, key)):
            yield f"{key}: has no place beside [{rule.id}], which sets that itself"
    for rule in RULES.values():
        yield from rule.faults(level)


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
    bare = WholeLevel(format=level.format, name=level.name)
    for key in _SET_BY_THE_CHASE:
        if attrgetter(key)(level) != attrgetter(key)(bare):
            yield f"{key}: has no place in an escape scenario, where the chase sets up the fight"
