"""Running a replay's commands again under today's rules: to verify it, or to take it over."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

import msgspec
import numpy as np

from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput, choose
from orbital_defense.game import tuning
from orbital_defense.game.command import Command, rounded
from orbital_defense.game.level import Setup
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.game.world import World
from orbital_defense.match.match import Match
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.match.run import Run
from orbital_defense.store.levels import level_from
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.scores import Scores

# Between keyframes a replay works these out for itself, so their last bits may differ. The
# final digest is exact.
_ROUNDING = 1e-9
_NO_FIGHT = "This run ended with no fight, so it has no commands to run again."
_EXACT = (
    *("hull", "grace_ticks", "battery", "link", "score", "heat", "beam", "inbound", "outcome"),
    *("shielded", "bursts", "recharge_ticks", "chain", "chain_ticks", "rescue_ticks"),
    *("offers", "forks", "run", "round"),
)


class Verdict(NamedTuple):
    verified: bool
    message: str
    first_difference: int | None = None  # a tick


def setup_of(replay: Replay) -> Setup:
    """The replay's match, or `BadInput` if today's rules cannot run it."""
    header = replay.header
    if not (replay.has_fight or mode_of(header.mode, header.prologue).has_prologue):
        raise BadInput(_NO_FIGHT)
    if header.rules_version != tuning.RULES_VERSION:
        raise BadInput(
            f"This replay was recorded under rules version {header.rules_version}, and this game "
            f"has rules version {tuning.RULES_VERSION}. It still plays, but it cannot be verified "
            "or taken over."
        )
    try:
        setup = written_setup(replay)
        return mode_of(setup.level.mode, header.prologue).set_up(setup)
    except BadInput as error:
        fault = str(error).partition("\n")[0]
        raise BadInput(f"This replay plays, but its match cannot be set up: {fault}") from error


def written_setup(replay: Replay) -> Setup:
    """With its level as it was written, under whichever rules. Raises `BadInput`."""
    header, level = replay.header, level_from(replay.level_tables())
    law = header.attacker and choose("attacker", header.attacker, [*tuning.BREEDS, tuning.RIVAL])
    difficulty = choose("difficulty", header.difficulty, tuning.DIFFICULTIES)
    return Setup(header.level_id, level, difficulty, law, header.seed)


def verify(replay: Replay, progress: Callable[[int, int], None] | None = None) -> Verdict:
    """Whether the recorded commands lead to all that the replay shows. No pilot is asked."""
    try:
        world = World(setup_of(replay))
    except BadInput as error:
        return Verdict(False, str(error))
    if verdict := _verify_prologue(world, replay):
        return verdict
    while not (what := _difference(world, replay)):
        commands = _commands(replay, world.tick)
        if not commands:
            break
        world.step(commands, _pick(replay, world))
        if progress:
            progress(world.tick, replay.ticks)
    if what:
        message = f"Tick {world.tick} is the first that differs, in its {what}."
        return Verdict(False, message, world.tick)
    if replay.damage:
        return Verdict(False, f"{replay.damage} Up to there it agrees with its commands.")
    return Verdict(True, f"Verified: all {replay.ticks} ticks follow from the recorded commands.")


def _verify_prologue(world: World, replay: Replay) -> Verdict | None:
    """None if there is a fight to go on to."""
    mode = mode_of(replay.header.mode, replay.header.prologue)
    if not mode.has_prologue:
        return None
    what = mode.difference(world.setup)
    if not what and mode.has_fight != replay.has_fight:
        what = "outcome"
    if not what and not mode.has_fight:
        what = _summary_difference(mode.settle(world.summary()), replay.summary)
    if what:
        return Verdict(False, mode.verdict(what))
    if mode.has_fight:
        return None
    if replay.damage:
        return Verdict(False, replay.damage)
    return Verdict(True, mode.verdict(None))


def why_not_take_over(replay: Replay) -> str | None:
    if not replay.has_fight:
        return _NO_FIGHT
    try:
        setup_of(replay)
    except BadInput as error:
        return str(error)
    if replay.header.attacker == tuning.RIVAL:
        return "A user's own code flew these attackers, and a replay never loads code."
    return None


class TakeOver:
    """Brings a new match up to a tick of a replay, a slice at a time, with its pilots looking on.

    Call `advance` until `done`, then fly `match` and record it in `run`, which already holds the
    ticks so far. To give up before then, call `run.discard`. Refusals are `BadInput`.
    `pilot` and `opponent` name who flies each side from then on, as for a `Run`.
    """

    def __init__(
        self,
        replay: Replay,
        tick: int,
        scores: Scores,
        speed: float = 1.0,
        *,
        pilot: str = PLAYER,
        opponent: str = "",
    ) -> None:
        if why_not := why_not_take_over(replay):
            raise BadInput(why_not)
        view = replay.view_at(tick)
        self.tick = max(0, view.tick - 1) if view.outcome else view.tick
        self.match = Match(setup_of(replay))
        self._replay = replay
        prologue = replay.header.prologue
        self.run = Run(
            self.match,
            scores,
            pilot=pilot,
            opponent=opponent,
            speed=speed,
            taken_over_at=self.tick,
            prologue=prologue,
        )

    @property
    def done(self) -> bool:
        return self.match.view.tick >= self.tick

    @property
    def progress(self) -> float:
        return 1.0 if self.done else self.match.view.tick / self.tick

    def advance(self, wall_s: float = math.inf) -> None:
        """Work for about this long, and for at least a tick."""
        match, stop = self.match, time.perf_counter() + wall_s
        while not self.done:
            match.repeat(_commands(self._replay, match.view.tick), _pick(self._replay, match.world))
            if what := _difference(match.world, self._replay):
                self.run.discard()
                raise BadInput(
                    f"This replay cannot be taken over: tick {match.view.tick} does not follow "
                    f"from its commands, in its {what}."
                )
            self.run.add(match)
            if time.perf_counter() >= stop:
                return


def _commands(replay: Replay, tick: int) -> dict[int, Command]:
    """Rounded again, so that a file cannot give a craft more than its limit."""
    return {key: rounded(command) for key, command in replay.commands_from(tick).items()}


def _pick(replay: Replay, world: World) -> str | None:
    """One that was not on offer is left out, and the next tick then differs."""
    pick = replay.pick_from(world.tick) if world.offers else None
    return pick if pick in world.offers else None


def _difference(world: World, replay: Replay) -> str | None:
    """The first thing in which the world's present tick is not the replay's."""
    live, stored = world.view, replay.view_at(world.tick)
    if what := _view_difference(live, stored):
        return what
    if world.tick < replay.ticks:
        return "outcome" if world.outcome else None
    # Only a finished file's summary has the mode's part in it.
    mode, fight = mode_of(replay.header.mode, replay.header.prologue), world.summary()
    return _summary_difference(fight if replay.damage else mode.settle(fight), replay.summary)


def _view_difference(live: View, stored: View) -> str | None:
    if live.tick != stored.tick:
        return "length"
    if live.picks != stored.picks:
        return "picks"
    if live.conditions != stored.conditions:
        return "conditions"
    if live.roster.bodies != stored.roster.bodies:
        return "objects"
    if not _near(live.accels, stored.accels):
        return "thrust"
    if not (_near(live.states, stored.states) and _near(live.slot, stored.slot)):
        return "positions"
    if any(abs(fuel - stored.fuel[key]) > _ROUNDING for key, fuel in live.fuel.items()):
        return "fuel"
    if live.events != stored.events:
        return "events"
    return next((name for name in _EXACT if getattr(live, name) != getattr(stored, name)), None)


def _summary_difference(live: Summary, stored: Summary) -> str | None:
    """A key that was added to summaries after this one was stored has only its default."""
    for field in msgspec.structs.fields(Summary):
        value = getattr(stored, field.name)
        if value != getattr(live, field.name) and (field.required or value != field.default):
            return field.name
    return None


def _near(live: Floats, stored: Floats) -> bool:
    return bool(np.abs(live - stored).max() <= _ROUNDING)
