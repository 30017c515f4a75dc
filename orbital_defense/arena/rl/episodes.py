"""What the environments of the whole game share: one match after another, recorded and drawn."""

import math
from collections.abc import Mapping, Sequence
from importlib import import_module
from itertools import count
from operator import index
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from gymnasium.spaces import Box
from msgspec import structs
from numpy.typing import ArrayLike, NDArray

from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.make_views import attacker_view, defender_view
from orbital_defense.arena.policies import LARGEST, V0, Training, Vector32, attacker_command
from orbital_defense.arena.testbed.options import whole
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.command import COAST, Command
from orbital_defense.game.events import Event
from orbital_defense.game.level import Setup
from orbital_defense.game.tuning import RIVAL
from orbital_defense.game.view import View
from orbital_defense.match.match import Match
from orbital_defense.match.recording import Recorder
from orbital_defense.match.setup import most_ticks, name_of
from orbital_defense.pilots.batch import Side
from orbital_defense.pilots.pilot import Pilot, choice
from orbital_defense.store.folders import claimed

RENDER_MODES = ["rgb_array"]

_FRAME_SIZE = 640, 360
_MOST_SEED = 2**63
_PETTINGZOO_PROBE = "options"  # its own test of the interface passes this


class Stride(NamedTuple):
    before: View
    after: View
    events: list[Event]


class Episodes:
    """`rival` flies the attackers, and `defender` the defender, where no agent does.

    A copy goes on as the original does, but records nothing. A user's pilot cannot be copied, so
    with one the copy first plays the episode so far again.
    """

    def __init__(
        self,
        env: str,
        setup: Setup,
        ticks_per_step: int,
        render_mode: str | None,
        rival: Bot | None = None,
        defender: str | Bot | None = None,
    ) -> None:
        self.env, self._ticks_per_step = env, whole(1, 10**6, "ticks_per_step", ticks_per_step)
        self.render_mode = render_mode and choose("render_mode", render_mode, RENDER_MODES)
        self.metadata = {
            "render_modes": RENDER_MODES,
            "render_fps": TICKS_PER_PLAY_S / self._ticks_per_step,
        }
        self._setup, self._rival, self._defender = setup, rival, defender
        self._last_tick = most_ticks(setup.level, None)
        self._match: Match | None = None
        self._pilot: Pilot | None = None
        self._ticks: list[tuple[Command, Mapping[int, Command], str | None]] | None = None
        self._recorder: Recorder | None = None
        self._record: Path | None = None
        self._film: Any = None

    def __getstate__(self) -> dict[str, Any]:
        left = ["_recorder", "_record", "_film"] + ["_match", "_pilot"] * (self._ticks is not None)
        return vars(self) | dict.fromkeys(left)

    def spaces(self, side: Side) -> tuple["Box[np.float32]", "Box[np.float32]"]:
        """The side's observation space and action space."""
        training = Training(self.env, side, self._ticks_per_step)
        seen, actions = training.shapes
        observations = Box(-LARGEST, LARGEST, seen)
        training.mark(observations)
        return observations, Box(-1.0, 1.0, actions)

    @property
    def match(self) -> Match:
        if self._match is None:
            if (ticks := self._ticks) is None:
                raise BadInput("call reset first")
            self._start()
            for tick in ticks:
                self._tick(*tick)
        assert self._match
        return self._match

    @property
    def view(self) -> View:
        return self.match.view

    @property
    def truncated(self) -> bool:
        return self.view.tick == self._last_tick and not self.view.outcome

    @property
    def over(self) -> bool:
        return bool(self.view.outcome) or self.truncated

    def begin(
        self, seed: int | None, chance: np.random.Generator, options: Mapping[str, Any] | None
    ) -> None:
        """A given seed is the match's own, as in `sim`. With none, `chance` draws one."""
        for name in (options or {}).keys() - {"record", _PETTINGZOO_PROBE}:
            choose("reset option", str(name), ["record"])
            raise BadInput(f"the reset option {name!r} is spelt 'record'")
        seed = int(chance.integers(_MOST_SEED)) if seed is None else index(seed)
        if not 0 <= seed < _MOST_SEED:
            raise BadInput(f"a seed must be from 0 to 2**63 - 1, not {seed}")
        self.close()
        self._setup, self._film, self._record = structs.replace(self._setup, seed=seed), None, None
        self._start()
        if (record := (options or {}).get("record")) is not None:
            self._start_recording(Path(record))

    def _start(self) -> None:
        self._match = Match(self._setup, self._rival)
        self._pilot = self._match.defender(self._defender) if self._defender else None
        self._ticks = [] if self._rival or isinstance(self._defender, Bot) else None

    def _start_recording(self, wish: Path) -> None:
        """Each of a vector of environments is given the same path, and takes the first that is
        free of `name.odr`, `name-2.odr` and so on."""
        pilot = name_of(self._defender or "learner")
        for number in count(1):
            path = wish.with_stem(f"{wish.stem}-{number}") if number > 1 else wish
            if claimed(path):
                continue
            try:
                self._recorder, self._record = Recorder(self.match, path, pilot), path
                return
            except BadInput:
                if not claimed(path):  # or else another process has just taken it
                    raise

    def observation(self) -> Vector32:
        """What the defender observes now."""
        vectors = Training(self.env, "defender").vectors
        return vectors.observation(defender_view(self.view), self.view.offers)

    def advance(
        self, action: ArrayLike | None, others: Mapping[int, Command], free_seats: float = 0
    ) -> Stride:
        """Hold the defender's action and these attackers' commands until the next step is due.

        So many attackers that have no command coast. Any more are flown by the Warden's pilot.
        """
        step, vectors = Stride(self.view, self.view, []), Training(self.env, "defender").vectors
        if self.over:
            raise BadInput("this episode is over: call reset")
        command, offers = COAST if action is None else vectors.command(action), step.before.offers
        pick = vectors.pick(action, offers) if offers and action is not None else None
        while True:
            if free_seats:
                bodies = (self.view.roster.bodies[row] for row in self.view.roster.attackers)
                new = [body.id for body in bodies if body.law == RIVAL and body.id not in others]
                new = new if free_seats == math.inf else new[: int(free_seats)]
                others, free_seats = {**others, **dict.fromkeys(new, COAST)}, free_seats - len(new)
            view = self._tick(command, others, pick)
            step.events.extend(view.events)
            command, pick = command._replace(burst=False), None
            if (
                self.over
                or view.tick % self._ticks_per_step == 0
                or (view.offers and self.env != V0)
            ):
                break
        if self.over:
            self.close()
        return step._replace(after=view)

    def _tick(self, command: Command, others: Mapping[int, Command], pick: str | None) -> View:
        match, given = self.match, (command, others, pick)
        if self._pilot:
            pick = choice(self._pilot, match.view) if match.view.offers else None
        if pick:
            match.pick(pick)
        view = match.step(self._pilot.command(match.view) if self._pilot else command, others)
        if self._ticks is not None:
            self._ticks.append(given)
        if self._recorder:
            self._recorder.add(match)
        return view

    def info(self) -> dict[str, Any]:
        view, recorded = self.view, {"record": str(self._record)} if self._record else {}
        facts = {
            "seed": self._setup.seed,
            "tick": view.tick,
            "score": view.score,
            "hull": view.defender.hull,
        }
        return {**facts, "outcome": str(view.outcome or ""), **recorded}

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


class Seats:
    """Attackers come and go, and trainers want a fixed cast.

    So each attacking agent is a seat, which lasts the whole episode and flies one craft after
    another. A craft that finds every seat taken waits, flown by the Warden's pilot or coasting.
    """

    def __init__(self, episodes: Episodes, names: Sequence[str], stand_in: bool) -> None:
        if not isinstance(stand_in, bool | np.bool_):
            raise BadInput(f"stand_in must be True or False, not {stand_in!r}")
        self._episodes, self.names, self._stand_in = episodes, names, stand_in
        self.crafts: dict[str, int] = {}  # ids, by seat

    def fill(self, afresh: bool = False) -> None:
        """Give each free seat a craft that is waiting. Bosses keep their own laws."""
        roster = self._episodes.view.roster
        ours = [
            roster.bodies[row].id for row in roster.attackers if roster.bodies[row].law == RIVAL
        ]
        seated = {
            seat: craft for seat, craft in self.crafts.items() if craft in ours and not afresh
        }
        free = [seat for seat in self.names if seat not in seated]
        waiting = [craft for craft in ours if craft not in seated.values()]
        self.crafts = seated | dict(zip(free, waiting, strict=False))

    def advance(self, defender: ArrayLike | None, actions: Mapping[str, ArrayLike]) -> Stride:
        """A seat with no action coasts. In v1, so does a craft that arrives for a free seat in the
        middle of a step."""
        commands = {
            craft: attacker_command(actions[seat]) if seat in actions else COAST
            for seat, craft in self.crafts.items()
        }
        free = 0 if self._episodes.env == V0 else len(self.names) - len(self.crafts)
        return self._episodes.advance(defender, commands, free if self._stand_in else math.inf)

    def observation(self, seat: str) -> Vector32:
        """A seat that has no craft observes zeros."""
        view, vectors = self._episodes.view, Training(self._episodes.env, "attacker").vectors
        if seat not in self.crafts:
            return np.zeros(vectors.observations, np.float32)
        return vectors.observation(attacker_view(view, view.roster.row[self.crafts[seat]]), ())
