"""The Gymnasium environment: you are the defender."""

from typing import Any

import gymnasium

from orbital_defense.arena.rl import spaces
from orbital_defense.arena.rl.episodes import RENDER_MODES, TICKS_PER_STEP, Episodes
from orbital_defense.arena.rl.spaces import Vector32
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.match.bots.make_views import defender_view
from orbital_defense.match.setup import MIXED, attacking_pilot, law_and_rival, setup_named


class DefenderEnv(gymnasium.Env[Vector32, Vector32]):
    metadata = {"render_modes": RENDER_MODES}  # noqa: RUF012 - Gymnasium declares it

    def __init__(
        self,
        level: str = "survival",
        difficulty: str = "normal",
        attacker: str = MIXED,
        ticks_per_step: int = TICKS_PER_STEP,
        render_mode: str | None = None,
    ) -> None:
        law, rival = law_and_rival(attacking_pilot(attacker))
        setup = setup_named(level, difficulty, law, 0, first_rules=True)
        self._episodes = Episodes(setup, rival, ticks_per_step, render_mode)
        self.render_mode = self._episodes.render_mode
        self.metadata = {**self.metadata, "render_fps": TICKS_PER_PLAY_S / ticks_per_step}
        self.observation_space, self.action_space = spaces.defender_spaces()

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Vector32, dict[str, Any]]:
        """`options={"record": path}` records the episode as a replay."""
        super().reset(seed=seed)
        self._episodes.begin(seed, self.np_random, options)
        return self._observation(), dict(self._episodes.info())

    def step(self, action: Vector32) -> tuple[Vector32, float, bool, bool, dict[str, Any]]:
        reward, terminated, truncated = self._episodes.advance(spaces.defender_command(action), {})
        return self._observation(), reward, terminated, truncated, dict(self._episodes.info())

    def render(self) -> Any:
        return self._episodes.frame()

    def close(self) -> None:
        self._episodes.close()

    def _observation(self) -> Vector32:
        return spaces.defender_observation(defender_view(self._episodes.view))
