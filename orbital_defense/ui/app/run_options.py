"""What the player has asked to fly: the level, and the terms of the run."""

import random
from pathlib import Path
from typing import NamedTuple

from orbital_defense.game.level import Setup
from orbital_defense.match.modes.mode import Mode
from orbital_defense.match.modes.registry import mode_of
from orbital_defense.match.setup import MIXED, name_of
from orbital_defense.pilots.pilot import Guest
from orbital_defense.store.levels import Listed
from orbital_defense.store.replay.header import PLAYER, Prologue
from orbital_defense.store.settings import Settings
from orbital_defense.ui.app.modes import MODES


class RunOptions(NamedTuple):
    listed: Listed
    difficulty: str = "normal"
    attacker: str | None = None  # one law for all
    seed: int | None = None
    rival: Guest | None = None  # a user's own attacker
    bot: str | Guest | None = None  # flies the defender while the player watches
    ghost: Path | None = None  # a replay to race
    daily: bool = False
    prologue: Prologue | None = None
    opponent: str = ""  # the name of who flies the attacker, if the game does not

    @property
    def mode(self) -> Mode:
        return mode_of(self.listed.level.mode, self.prologue)

    @property
    def pilot(self) -> str:
        return name_of(self.bot or PLAYER)

    def setup(self) -> Setup:
        """A timed level is the same each time, so that it can be learnt. An endless one is not."""
        level, seed = self.listed.level, self.seed
        if seed is None:
            fresh = self.bot or not (level.duration_s or level.steps)
            seed = random.randrange(1_000_000) if fresh else 0
        setup = Setup(self.listed.id, level, self.difficulty, self.attacker, seed)
        return self.mode.set_up(setup)


def as_chosen(listed: Listed, settings: Settings) -> RunOptions:
    entry = MODES.get(listed.level.mode)
    if entry and entry.own_terms:
        return RunOptions(listed)
    law = None if settings.attacker == MIXED else settings.attacker
    return RunOptions(listed, settings.difficulty, law)
