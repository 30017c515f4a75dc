"""The Gymnasium environments of the whole game, in which one side learns."""

from operator import index
from typing import Any

import gymnasium

from orbital_defense.arena.hosting import bot
from orbital_defense.arena.policies import TICKS_PER_STEP, V0, V1, Vector32
from orbital_defense.arena.rl import rewards
from orbital_defense.arena.rl.episodes import RENDER_MODES, Episodes, Seats
from orbital_defense.errors import BadInput, choose
from orbital_defense.game.tuning import RIVAL
from orbital_defense.match import setup as named

Info = dict[str, Any]  # Gymnasium's

_SEAT = "attacker"


class OneSideEnv(gymnasium.Env[Vector32, Vector32]):
    """`OrbitalDefense-v1`. `attacker` or `defender` names the pilot of the other side.

    As the attacker you have one seat, and time passes unseen while it has no craft.
    """

    metadata = {"render_modes": RENDER_MODES}  # noqa: RUF012 - Gymnasium declares it
    _ID = V1

    def __init__(
        self,
        level: str = "survival",
        difficulty: str = "normal",
        attacker: str | None = None,
        ticks_per_step: int = TICKS_PER_STEP,
        render_mode: str | None = None,
        *,
        side: str = "defender",
        defender: str | None = None,
        stand_in: bool = True,
    ) -> None:
        attacking = choose("side", str(side), ("attacker", "defender")) == "attacker"
        if attacking and self._ID == V0:
            raise BadInput(f"the attacker's side is in {V1}")
        if attacker if attacking else defender:
            raise BadInput(f"you are the {side}, so name only the other side's pilot")
        pilot = bot.defending_pilot(defender or "novice") if attacking else None
        foe = RIVAL if attacking else bot.attacking_pilot(attacker or named.MIXED)
        law, rival = named.law_and_rival(foe)
        setup = named.setup_named(level, difficulty, law, 0, first_rules=self._ID == V0)
        self._episodes = episodes = Episodes(
            self._ID, setup, ticks_per_step, render_mode, rival, pilot
        )
        self._seats = Seats(episodes, [_SEAT], stand_in) if attacking else None
        self.render_mode, self.metadata = episodes.render_mode, dict(episodes.metadata)
        spaces = episodes.spaces("attacker" if attacking else "defender")
        self.observation_space, self.action_space = spaces

    def reset(
        self, *, seed: int | None = None, options: Info | None = None
    ) -> tuple[Vector32, Info]:
        """`options={"record": path}` records the episode as a replay."""
        super().reset(seed=None if seed is None else index(seed))
        self._episodes.begin(seed, self.np_random, options)
        if self._seats:
            self._seats.fill(afresh=True)
            self._wait_for_a_craft(self._seats)
            if self._episodes.over:
                raise BadInput("that episode ended before any attacker came")
        return self._observation(), self._episodes.info()

    def step(self, action: Vector32) -> tuple[Vector32, float, bool, bool, Info]:
        episodes, parts = self._episodes, {}
        if seats := self._seats:
            parts = rewards.attacker_parts(
                seats.advance(None, {_SEAT: action}), seats.crafts[_SEAT]
            )
            seats.fill()
            self._wait_for_a_craft(seats)
        else:
            step = episodes.advance(() if action is None else action, {})
            parts = {} if self._ID == V0 else rewards.defender_parts(step)
        reward = sum(parts.values()) if parts else rewards.released(step)
        ended = bool(episodes.view.outcome), episodes.truncated
        return self._observation(), reward, *ended, episodes.info() | parts

    def render(self) -> Any:
        return self._episodes.frame()

    def close(self) -> None:
        self._episodes.close()

    def _wait_for_a_craft(self, seats: Seats) -> None:
        while not (seats.crafts or self._episodes.over):
            seats.advance(None, {})
            seats.fill()

    def _observation(self) -> Vector32:
        return self._seats.observation(_SEAT) if self._seats else self._episodes.observation()


class DefenderEnvV0(OneSideEnv):
    """`OrbitalDefense-v0` has the levels, the vectors and the reward as first released."""

    _ID = V0
