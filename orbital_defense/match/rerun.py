"""Going back into a replay's match under today's rules: to verify it, take it over or resume it."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from orbital_defense.errors import BadInput, choose
from orbital_defense.game import tuning
from orbital_defense.game.command import Command, rounded
from orbital_defense.game.fight import CRAFTS
from orbital_defense.game.level import Setup
from orbital_defense.game.rulebook import has_offers
from orbital_defense.game.view import View
from orbital_defense.game.world import World
from orbital_defense.match.differences import (
    Overview,
    difference,
    header_difference,
    summary_difference,
)
from orbital_defense.match.match import Match
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.match.run import Run, wait_for_disk
from orbital_defense.store.level_checks import level_from
from orbital_defense.store.levels import editions
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.saved_run import SavedRun
from orbital_defense.store.scores import Scores

_NO_FIGHT = "This run ended with no fight, so it has no commands to run again."
_UNCHECKED = (
    " Not checked: who flew it, when, at what game speed, whether it was a daily run or taken"
    " over, the game's version, and the attackers' minds."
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
    """The setup with its level as it was written, under whichever rules. Raises `BadInput`."""
    header, level = replay.header, level_from(replay.level_tables())
    law = header.attacker and choose("attacker", header.attacker, [*tuning.BREEDS, tuning.RIVAL])
    difficulty = choose("difficulty", header.difficulty, tuning.DIFFICULTIES)
    craft = tuple(choose("craft", one.id, CRAFTS) for one in header.craft)
    return Setup(header.level_id, level, difficulty, law, header.seed, craft=craft)


def is_shipped(replay: Replay) -> bool:
    """Whether the level inside is the one that a release shipped under its id."""
    try:
        return level_from(replay.level_tables()) in editions(replay.header.level_id).values()
    except BadInput:
        return False


def verify(replay: Replay, progress: Callable[[int, int], None] | None = None) -> Verdict:
    """Whether the recorded commands lead to all that the replay shows. No pilot is asked."""
    try:
        world = World(setup_of(replay))
    except BadInput as error:
        return Verdict(False, str(error))
    verdict = _verify_prologue(world, replay) or _verify_fight(world, replay, progress)
    if not verdict.verified:
        return verdict
    if what := header_difference(replay, written_setup(replay).level):
        return Verdict(False, f"The header does not describe the level inside, in its {what}.")
    return Verdict(True, verdict.message + _UNCHECKED)


def _verify_fight(
    world: World, replay: Replay, progress: Callable[[int, int], None] | None
) -> Verdict:
    overview = Overview(replay)
    while not (what := difference(world, replay) or overview.difference(world.view)):
        commands = _commands(replay, world.tick)
        if not commands:
            break
        world.step(commands, _pick(replay, world))
        if progress:
            progress(world.tick, replay.ticks)
    if what := what or (None if replay.damage else overview.left_over):
        message = f"Tick {world.tick} is the first that differs, in its {what}."
        return Verdict(False, message, world.tick)
    if replay.damage:
        return Verdict(False, f"{replay.damage} Up to there it agrees with its commands.")
    return Verdict(True, f"Verified: all {replay.ticks} ticks follow from the recorded commands.")


def _verify_prologue(world: World, replay: Replay) -> Verdict | None:
    """The verdict on the prologue, or None if there is a fight to go on to."""
    mode = mode_of(replay.header.mode, replay.header.prologue)
    if not mode.has_prologue:
        return None
    what = mode.difference(world.setup)
    if not what and mode.has_fight != replay.has_fight:
        what = "outcome"
    if not what and not mode.has_fight:
        what = summary_difference(mode.settle(world.summary()), replay.summary)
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
    """A take-over brings a new match up to a tick of a replay, a slice at a time, with its pilots
    looking on.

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
            if what := difference(match.world, self._replay):
                self.run.discard()
                raise BadInput(
                    f"This replay cannot be taken over: tick {match.view.tick} does not follow "
                    f"from its commands, in its {what}."
                )
            self.run.add(match)
            if time.perf_counter() >= stop:
                return


def _commands(replay: Replay, tick: int) -> dict[int, Command]:
    """The commands are rounded again, so that a file cannot give a craft more than its limit."""
    return {key: rounded(command) for key, command in replay.commands_from(tick).items()}


def _pick(replay: Replay, world: World) -> str | None:
    """A pick that was not on offer is left out, and the next tick then differs."""
    pick = replay.pick_from(world.tick) if world.offers else None
    return pick if pick in world.offers else None


class Saved(NamedTuple):
    replay: Replay  # all of the run so far
    setup: Setup

    @property
    def view(self) -> View:
        """The tick at which the run was left, with its offers."""
        return self.replay.view_at(self.replay.ticks)

    def resume(self, scores: Scores, speed: float = 1.0) -> tuple[Match, Run]:
        """Resuming runs no tick again, so it is as quick for a long run as for a short one."""
        match = Match(self.setup)
        match.resume(self.view, self.replay.summary)
        return match, Run(match, scores, speed=speed, resumed=self.replay)


def saved_run(level_id: str, daily: bool = False) -> tuple[Saved | None, str | None]:
    """The run, if there is one to go on from, and a notice if there was one that cannot be used."""
    wait_for_disk()  # a run that has just ended may not have been deleted yet
    slot = SavedRun(level_id, daily)
    if replay := slot.read():
        try:
            setup = written_setup(replay)
        except BadInput:
            setup = None
        if setup and has_offers(setup.level):
            return Saved(replay, setup), None
        slot.set_aside("is damaged")
    return None, slot.take_notice()
