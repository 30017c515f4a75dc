"""What the two environments share: one match after another, rewarded, recorded and drawn."""

import os
from collections.abc import Mapping
from importlib import import_module
from operator import index
from pathlib import Path
from typing import Any, NamedTuple, TypedDict

import numpy as np
from msgspec import structs
from numpy.typing import NDArray

from orbital_defense.errors import BadInput, choose
from orbital_defense.game.command import Command
from orbital_defense.game.level import Setup
from orbital_defense.game.view import View
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.setup import most_ticks

TICKS_PER_STEP = 4
RENDER_MODES = ["rgb_array"]

_POINTS_PER_REWARD = 1000
_FRAME_SIZE = 640, 360
_MOST_SEED = 2**63


class Info(TypedDict):
    seed: int
    tick: int
    score: int
    hull: int
    outcome: str  # empty until the match ends


class Progress(NamedTuple):
    reward: float  # the defender's
    terminated: bool
    truncated: bool


class Episodes:
    def __init__(
        self, setup: Setup, rival: Bot | None, ticks_per_step: int, render_mode: str | None
    ) -> None:
        if not (isinstance(ticks_per_step, int) and ticks_per_step >= 1):
            raise BadInput(f"ticks_per_step must be a whole number above 0, not {ticks_per_step}")
        self.render_mode = render_mode and choose("render_mode", render_mode, RENDER_MODES)
        self._setup, self._rival, self._ticks_per_step = setup, rival, ticks_per_step
        self._last_tick = most_ticks(setup.level, None)
        self._match: Match | None = None
        self._recorder: Recorder | None = None
        self._film: Any = None

    @property
    def match(self) -> Match:
        if self._match is None:
            raise BadInput("call reset first")
        return self._match

    @property
    def view(self) -> View:
        return self.match.view

    def begin(
        self, seed: int | None, chance: np.random.Generator, options: Mapping[str, Any] | None
    ) -> None:
        """A given seed is the match's own, as in `sim`. With none, `chance` draws one."""
        self.close()
        seed = int(chance.integers(_MOST_SEED)) if seed is None else index(seed)
        if not 0 <= seed < _MOST_SEED:
            raise BadInput(f"a seed must be from 0 to 2**63 - 1, not {seed}")
        self._match, self._film = Match(structs.replace(self._setup, seed=seed), self._rival), None
        record: str | os.PathLike[str] | None = (options or {}).get("record")
        if record is not None:
            self._recorder = Recorder(self._match, Path(record), "learner")

    def advance(self, command: Command, others: Mapping[int, Command]) -> Progress:
        """Hold these commands for a step. A hit costs as much as a thousand points earn."""
        before = view = self.view
        if self._over(view):
            raise BadInput("this episode is over: call reset")
        while not self._over(view) and view.tick < before.tick + self._ticks_per_step:
            view = self.match.step(command, others)
            if self._recorder:
                self._recorder.add(self.match)
        if self._over(view):
            self.close()
        reward = (view.score - before.score) / _POINTS_PER_REWARD + view.hull - before.hull
        return Progress(reward, bool(view.outcome), self._over(view) and not view.outcome)

    def info(self) -> Info:
        view, seed = self.view, self.match.world.setup.seed
        outcome = str(view.outcome or "")
        return Info(seed=seed, tick=view.tick, score=view.score, hull=view.hull, outcome=outcome)

    def frame(self) -> NDArray[np.uint8] | None:
        if not self.render_mode:
            return None
        if self._film is None:
            # Loaded by name, and only now: the window is a layer above this one, and training
            # without pictures must never import pygame.
            self._film = import_module("orbital_defense.ui.export.film").Film(_FRAME_SIZE)
        frame: NDArray[np.uint8] = self._film.frame(self.view, self.match.minds())
        return frame

    def close(self) -> None:
        if self._match:
            self._match.close()
        if recorder := self._recorder:
            self._recorder = None
            recorder.close()
            if recorder.trouble:
                raise BadInput(recorder.trouble)

    def _over(self, view: View) -> bool:
        return bool(view.outcome) or view.tick == self._last_tick
