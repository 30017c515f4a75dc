"""From what `duel` was asked to the cells that it flies. All bad input is refused here."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import msgspec

from orbital_defense.arena.duel.batches import Cell, Value, batched, beyond_a_match, on_testbed
from orbital_defense.arena.hosting.bot import Bot, pilot_named
from orbital_defense.arena.hosting.pilot_process import flies_batches
from orbital_defense.arena.hosting.program import extended, literals, split_names
from orbital_defense.arena.resumable import code_hash, engine_hash, hashed
from orbital_defense.arena.testbed import options as testbed
from orbital_defense.arena.testbed.options import Options, flag
from orbital_defense.arena.testbed.roster import SPECIALISTS, maker_named, makers
from orbital_defense.arena.testbed.terms import TASKS, Terms
from orbital_defense.errors import BadInput, choose
from orbital_defense.match.setup import MIXED, name_of
from orbital_defense.pilots.batch import Side
from orbital_defense.pilots.registry import DEFENDERS, HUNTERS

FORMAT = 1
RUNS, UNBATCHED_RUNS, MOST_RUNS = 1000, 50, 1_000_000
_MOST_VALUES, _MOST_CELLS, _MOST_ENCOUNTERS = 100, 10_000, 100_000_000
_LARGEST_SEED = 2**63 - 1
_OWN = ("attacker", "defender", "runs", "seed")  # the options that are not the testbed's
OPTIONS = (*_OWN, *testbed.NAMES)
_SPEED_NOISE = 0.01  # m/s for each metre, where a sweep gives only metres


class SweptOption(NamedTuple):
    option: str
    values: tuple[Value, ...]


class DuelIdentity(msgspec.Struct, frozen=True):
    """A duel's identity is all that decides its results."""

    format: int
    engine: str
    runs: dict[str, int]  # by `key_of` each cell

    def departures(self, earlier: "DuelIdentity") -> Iterator[str]:
        """Says why this is not the earlier duel. More runs, pilots or values are no reason."""
        if earlier.runs.keys() - self.runs.keys():
            yield "it has other options, other pilots, or a pilot whose file has changed since"
        elif any(self.runs[key] < runs for key, runs in earlier.runs.items()):
            yield "it has more runs"


class DuelPlan(NamedTuple):
    cells: list[Cell]
    sweeps: list[SweptOption]

    def identity(self) -> DuelIdentity:
        """The identity is of the code and the files as they stand on this machine."""
        runs: dict[str, int] = {}
        for cell in self.cells:
            runs[key_of(cell)] = max(cell.runs, runs.get(key_of(cell), 0))
        return DuelIdentity(FORMAT, engine_hash(), runs)


def key_of(cell: Cell) -> str:
    pilots = [(name_of(pilot), code_hash(pilot)) for pilot in (cell.attacker, cell.defender)]
    return hashed([repr(pilots), cell.terms, cell.seed])


def plan_for(options: Options, sweeps: Sequence[str] = ()) -> DuelPlan:
    """`options` are `duel`'s by name, and each sweep is as typed: `OPTION=A,B,..`."""
    given = {name: value for name, value in options.items() if value is not None}
    axes = _sweeps(sweeps, given)
    points = list(product(*([(axis.option, x) for x in axis.values] for axis in axes)))
    variants = [given | dict(point) for point in points]
    rules = [{name: x[name] for name in x if name.partition(".")[0] not in _OWN} for x in variants]
    testbed.check_all_used(rules)
    skies = [testbed.settle("", each) for each in rules]  # all but the attacker's airframe
    whole_game = not any(map(beyond_a_match, skies))

    series: dict[str, list[Cell]] = {}
    cells = 0
    for point, variant, each, sky in zip(points, variants, rules, skies, strict=True):
        attackers = _pilots("attacker", variant.get("attacker"), sky, whole_game)
        defenders = _pilots("defender", variant.get("defender"), sky, whole_game)
        seed = testbed.whole(0, _LARGEST_SEED, "--seed", variant.get("seed", 0))
        for defender, attacker in product(defenders, attackers):
            _check_pairing(attacker, defender, sky.task)
            label = _label(attacker, defender, given, axes)
            attacker, defender = (
                _varied(attacker, "attacker", point),
                _varied(defender, "defender", point),
            )
            usual = RUNS if batched(attacker, defender, sky.task) else UNBATCHED_RUNS
            runs = testbed.whole(1, MOST_RUNS, "--runs", variant.get("runs", usual))
            terms = testbed.settle(name_of(attacker), each)
            series.setdefault(label, []).append(
                Cell(attacker, defender, terms, runs, seed, point, label)
            )
            if (cells := cells + 1) > _MOST_CELLS:
                raise BadInput(f"that is over {_MOST_CELLS:,} pairings and values, the most")
    plan = DuelPlan([cell for group in series.values() for cell in group], axes)
    if (total := sum(cell.runs for cell in plan.cells)) > _MOST_ENCOUNTERS:
        raise BadInput(f"that is {total:,} encounters, and the most is {_MOST_ENCOUNTERS:,}")
    return plan


def _varied(pilot: str | Bot, side: Side, point: Sequence[tuple[str, Value]]) -> str | Bot:
    """Returns the pilot with its swept arguments, such as `attacker.gain`, filled in."""
    for option, value in point:
        if option.startswith(f"{side}."):
            if not isinstance(pilot, Bot):
                raise BadInput(f"the {side} {pilot} is built in, and has no {option} to sweep")
            arguments = extended(pilot.arguments, option.partition(".")[2], value)
            name = pilot.name.removesuffix(pilot.arguments) + arguments
            pilot = msgspec.structs.replace(pilot, name=name, arguments=arguments)
    if isinstance(pilot, Bot):
        flies_batches(pilot)  # which refuses a class or an argument that is not there
    return pilot


def _check_pairing(attacker: str | Bot, defender: str | Bot, task: str) -> None:
    if defender in SPECIALISTS["defender"] and not on_testbed(attacker, defender, task):
        raise BadInput(
            f"the defender {defender} flies only in batches, and the attacker {name_of(attacker)}"
            " only in full matches"
        )


def _label(
    attacker: str | Bot, defender: str | Bot, given: Options, axes: list[SweptOption]
) -> str:
    swept = {axis.option for axis in axes}
    names = [
        f"each {side}"
        if side in swept
        else f"the task's {side}"
        if side not in given and "task" in swept
        else name_of(pilot)
        for side, pilot in (("attacker", attacker), ("defender", defender))
    ]
    return " against ".join(names)


def _sweeps(texts: Sequence[str], given: Options) -> list[SweptOption]:
    if len(texts) > 2:
        raise BadInput(f"--sweep can be given once or twice, not {len(texts)} times")
    names = [name.replace("_", "-") for name in OPTIONS]
    sweeps: list[SweptOption] = []
    for text in texts:
        typed, _, listed = text.partition("=")
        words = split_names(listed)
        if not all(words):
            raise BadInput(f"--sweep takes OPTION=A,B,.. such as thrust=1.1,1.3, not {text!r}")
        name = typed.strip(" -")
        if not re.fullmatch(r"(attacker|defender)\.[^\W\d]\w*", name):
            name = choose("option to sweep", name.replace("_", "-"), names).replace("-", "_")
        if name in given:
            raise BadInput(f"{flag(name)} is both set and swept: leave one out")
        if any(name == sweep.option for sweep in sweeps):
            raise BadInput(f"{flag(name)} is swept twice")
        if len(words) > _MOST_VALUES:
            raise BadInput(f"a sweep has at most {_MOST_VALUES} values, not {len(words):,}")
        values = tuple(_value(name, word) for word in words)
        if len(set(values)) < len(values):
            raise BadInput(f"the sweep of {flag(name)} has a value twice")
        sweeps.append(SweptOption(name, values))
    return sweeps


def _value(name: str, word: str) -> Value:
    if name in ("attacker", "defender"):
        if word.casefold() == "all":
            raise BadInput(f"a sweep of {flag(name)} names each pilot: or use {flag(name)} all")
        return word
    if "." in name:  # a pilot's argument
        literal = next(iter(literals(f"({word})")[0]), ())
        if not isinstance(literal, str | int | float | None) or literal in (math.inf, -math.inf):
            raise BadInput(
                f"a sweep of {name} takes finite numbers, True, False, None or quoted text,"
                f" not {word}"
            )
        return literal
    if name in _OWN:
        least, most = (1, MOST_RUNS) if name == "runs" else (0, _LARGEST_SEED)
        return testbed.whole(least, most, flag(name), word)
    given: object = word
    if name.endswith("noise"):  # the comma is taken, so a pair is M:M/S
        given = word.split(":")
        if ":" not in word:
            metres = testbed.number(0, 10_000, f"{flag(name)}'s metres", word)
            given = metres, round(metres * _SPEED_NOISE, 12)
    value: Value = testbed.read({name: given})[name]
    return value


def _pilots(side: Side, names: object, sky: Terms, whole_game: bool) -> list[str | Bot]:
    """`whole_game` says whether `all` takes in the bots that need a full match."""
    if names is None:
        return [getattr(TASKS[sky.task], side)]
    in_game, able = HUNTERS if side == "attacker" else DEFENDERS, makers(side, sky.task)
    found: list[str | Bot] = []
    for name in filter(None, split_names(str(names))):
        if name.casefold() == MIXED and side == "attacker":
            raise BadInput(f"a duel has one attacker, so it cannot be {MIXED}: try all")
        if name.casefold() == "all":
            found += in_game if whole_game else able
        else:
            found.append(pilot_named(name, side, [*in_game, *SPECIALISTS[side]]))
    if not found:
        raise BadInput(f"name at least one {side}")
    for pilot in found:
        if isinstance(pilot, str) and pilot in SPECIALISTS[side]:
            maker_named(pilot, side, sky.task)
        elif isinstance(pilot, str) and pilot not in able and (options := beyond_a_match(sky)):
            raise BadInput(
                f"the {side} {name_of(pilot)} flies full matches, one at a time, and a match has"
                f" no {flag(options[0])}. With that option, choose from {', '.join(able)},"
                " or your own"
            )
    return list(dict.fromkeys(found))
