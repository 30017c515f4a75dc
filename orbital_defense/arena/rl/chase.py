"""`OrbitalChase-v0`: one side of any of the testbed's tasks, as a native vector or singly."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from gymnasium import Env
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from orbital_defense.arena.hosting.bot import pilot_named
from orbital_defense.arena.policies import Training
from orbital_defense.arena.rl.rewards import Rewards
from orbital_defense.arena.testbed import flight
from orbital_defense.arena.testbed.encounters import Encounters
from orbital_defense.arena.testbed.flight import Trails
from orbital_defense.arena.testbed.observations import Layout, Singles, observe
from orbital_defense.arena.testbed.options import NAMES, terms_for, whole
from orbital_defense.arena.testbed.roster import SPECIALISTS, maker_named, makers
from orbital_defense.arena.testbed.starts import Runs, Starts, starts_from
from orbital_defense.arena.testbed.terms import TASKS, Terms, other
from orbital_defense.arrays import Flags, Floats, Ints
from orbital_defense.errors import BadInput, choose, extra
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.tuning import RIVAL
from orbital_defense.match.setup import name_of
from orbital_defense.pilots.batch import Side

Info: TypeAlias = dict[str, Any]  # Gymnasium's

_MOST_ENVS, _MOST_RENDERED, _MOST_TICKS_PER_STEP = 1_000_000, 64, 600
_OWN_OPTIONS = "num_envs", "side", "opponent", "ticks_per_step", "render_mode", "autoreset_mode"
_FOOTPRINT = 50_000_000  # in six-vectors, which is about 2.4 GB

_AHEAD = 256  # starts made at once, since making one costs nearly as much


class ChaseVectorEnv(VectorEnv[Singles, Singles, NDArray[Any]]):
    """Many chases at once. `options` are those of `duel`, by their names: see docs/testbed.md."""

    metadata = {  # noqa: RUF012 - Gymnasium declares it
        "render_modes": ["rgb_array"],
        "autoreset_mode": AutoresetMode.NEXT_STEP,
    }

    def __init__(
        self,
        num_envs: int = 1,
        side: str = "attacker",
        opponent: str | None = None,
        ticks_per_step: int = 4,
        render_mode: str | None = None,
        autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
        **options: object,
    ) -> None:
        for name in options:
            if name in ("attacker", "defender", "seed", "runs", "max_episode_steps"):
                raise BadInput(
                    f"there is no option {name} here: choose pilots with side and opponent, a"
                    " seed with reset, and the time limit with seconds"
                )
            choose("option", name, (*_OWN_OPTIONS, *NAMES))
        self.num_envs = whole(1, _MOST_ENVS, "num_envs", num_envs)
        self.ticks_per_step = whole(1, _MOST_TICKS_PER_STEP, "ticks_per_step", ticks_per_step)
        attacking = choose("side", str(side), ("attacker", "defender")) == "attacker"
        self.side: Side = "attacker" if attacking else "defender"
        task = terms_for(RIVAL, **options).task
        usual = getattr(TASKS[task], other(self.side))
        foe = other(self.side)
        built_in = dict.fromkeys([*makers(foe, task), *SPECIALISTS[foe]])
        pilot = pilot_named(str(usual if opponent is None else opponent), foe, built_in)
        self.opponent, self._make_opponent = name_of(pilot), maker_named(pilot, foe, task)
        self.terms = terms = terms_for(RIVAL if attacking else self.opponent, **options)
        if self.num_envs > (most := _FOOTPRINT // terms.footprint):
            raise BadInput(f"with this pack, debris and delay, num_envs can be at most {most:,}")

        if render_mode is not None:
            self.render_mode = choose("render_mode", str(render_mode), ["rgb_array"])
            whole(1, _MOST_RENDERED, "with a render_mode, num_envs", num_envs)
            extra("matplotlib", "rl")
        mode = str(getattr(autoreset_mode, "value", autoreset_mode))
        self._mode = AutoresetMode(choose("autoreset_mode", mode, (x.value for x in AutoresetMode)))
        fps = TICKS_PER_PLAY_S / self.ticks_per_step
        self.metadata = {**self.metadata, "autoreset_mode": self._mode, "render_fps": fps}

        self.layout, craft = Layout.of(terms), terms.craft(self.side)
        self._each = (craft,) if craft > 1 else ()
        largest = float(np.finfo(np.float32).max)
        self.single_observation_space = Box(-largest, largest, (*self._each, self.layout.size))
        Training.of_chase(terms, self.side, self.ticks_per_step).mark(self.single_observation_space)
        self.single_action_space = Box(-1.0, 1.0, (*self._each, terms.axes))
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)
        self._queue: RunQueue | None = None

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: Info | None = None
    ) -> tuple[Singles, Info]:
        """With a seed, environment i starts run i of `duel --seed`, and later episodes take the
        runs that follow. With a list, each environment goes through its own seed's runs."""
        for name in options or ():
            choose("reset option", str(name), ["reset_mask"])
        mask = np.asarray((options or {}).get("reset_mask", np.ones(self.num_envs, bool)))
        if mask.shape != (self.num_envs,) or mask.dtype != bool:
            raise BadInput(f"reset_mask must be an array of {self.num_envs} bools")
        if not mask.all() and self._queue is None:
            raise BadInput("the first reset must be of every environment")
        if isinstance(seed, int | np.integer):
            super().reset(seed=whole(0, 2**64 - 1, "seed", seed))
        if seed is not None or self._queue is None:
            self._queue = RunQueue(self.terms, self.num_envs, seed, self.np_random)
        if mask.all():
            self.close_extras()
            starts, self._runs = self._queue.take(np.arange(self.num_envs))
            self.batch = Encounters(self.terms, starts)
            self._opponent = self._make_opponent(self.terms, starts.seeds)
            self._rewards = Rewards(self.batch, self.side)
            self._trails = Trails(self.batch, self.num_envs if self.render_mode else 0)
        elif mask.any():
            self._restart(np.flatnonzero(mask))
        return self._observe(), {"run": self._runs.copy(), "_run": mask.copy()}

    def step(self, actions: ArrayLike) -> tuple[Singles, Floats, Flags, Flags, Info]:
        thrust, batch = self._thrust(actions), self.batch
        waiting = np.flatnonzero(~batch.referee.live)
        if waiting.size and self._mode is AutoresetMode.DISABLED:
            raise BadInput("an episode is over: reset it before the next step")
        last_looks = []
        for ticks_left in reversed(range(self.ticks_per_step)):
            answer = self._opponent.steer(batch.sight(other(self.side)))
            ended = batch.step(*((thrust, answer) if self.side == "attacker" else (answer, thrust)))
            if self.render_mode:
                self._trails.extend(batch, np.arange(self.num_envs))
            if ended.size:
                self._rewards.end(ended)
                if ticks_left:
                    last_looks.append((ended, self._observe(ended)))
        reward, terminated, truncated, info = self._rewards.collect(waiting)
        if waiting.size:
            self._restart(waiting)
        observations = self._observe()
        for ended, last_look in last_looks:
            observations[ended] = last_look
        info["run"], info["_run"] = self._runs.copy(), np.ones(self.num_envs, bool)
        if self._mode is AutoresetMode.SAME_STEP and (over := terminated | truncated).any():
            self._restart_now(over, observations, info)
        return observations, reward, terminated, truncated, info

    def render(self) -> tuple[Any, ...] | None:
        if not self.render_mode:
            return None
        self._check_begun()
        return tuple(flight.frame(self.terms, trail) for trail in self._trails.all())

    def close_extras(self, **_: Any) -> None:
        if opponent := vars(self).pop("_opponent", None):
            opponent.close()

    def _thrust(self, actions: ArrayLike) -> Floats:
        """The actions, checked and laid out as the engine takes thrust."""
        self._check_begun()
        try:
            given = np.asarray(actions)
        except ValueError as error:
            raise BadInput(f"the actions must be a regular array: {error}") from None
        if given.dtype.kind not in "fiu":
            raise BadInput(f"the actions must be numbers, not {given.dtype}")
        if given.shape != self.action_space.shape:
            raise BadInput(
                f"the actions must have shape {self.action_space.shape}, not {given.shape}"
            )
        thrust = given.reshape(self.num_envs, -1, self.terms.axes).T.astype(float, order="C")
        if not (thrust.min() > -1e30 and thrust.max() < 1e30):
            if (bad := np.flatnonzero(~np.isfinite(thrust).all(axis=(0, 1)))).size:
                which = f"environment {bad[0]}'s action" if self.num_envs > 1 else "the action"
                raise BadInput(f"{which} must be finite, with no NaN, not {given[bad[0]].tolist()}")
            thrust /= np.maximum(np.abs(thrust).max(axis=0), 1)  # its square would overflow
        return thrust

    def _check_begun(self) -> None:
        if "_opponent" not in vars(self):
            raise BadInput("call reset first")

    def _observe(self, which: Ints | None = None) -> Singles:
        sight = self.batch.sight(self.side)
        seen = observe(sight if which is None else sight.take(which), self.layout)
        return seen if self._each else seen[:, 0]

    def _restart(self, which: Ints) -> None:
        assert self._queue
        starts, self._runs[which] = self._queue.take(which)
        self.batch.restart(which, starts)
        self._opponent.restart(which, starts.seeds)
        self._rewards.restart(which)
        if self.render_mode:
            self._trails.restart(self.batch, which)

    def _restart_now(self, over: Flags, observations: Singles, info: Info) -> None:
        which, finals = np.flatnonzero(over), np.full(self.num_envs, None, object)
        for index in which.tolist():
            finals[index] = observations[index].copy()
        final_info = {key: over & part if key[0] == "_" else part for key, part in info.items()}
        self._restart(which)
        observations[which] = self._observe(which)
        info.update(final_obs=finals, _final_obs=over, final_info=final_info, _final_info=over)
        info["run"] = self._runs.copy()


class ChaseEnv(Env[Singles, Singles]):
    """One chase. It takes the arguments of `ChaseVectorEnv`, less those that need a vector."""

    metadata = {"render_modes": ["rgb_array"]}  # noqa: RUF012 - Gymnasium declares it

    def __init__(self, **arguments: Any) -> None:
        if vector_only := arguments.keys() & {"num_envs", "autoreset_mode"}:
            raise BadInput(f"{min(vector_only)} is for gymnasium.make_vec")
        self._vector = vector = ChaseVectorEnv(
            1, autoreset_mode=AutoresetMode.DISABLED, **arguments
        )
        self.terms, self.layout, self.render_mode = vector.terms, vector.layout, vector.render_mode
        self.metadata = {**self.metadata, "render_fps": vector.metadata["render_fps"]}
        self.observation_space = vector.single_observation_space
        self.action_space = vector.single_action_space

    def reset(
        self, *, seed: int | None = None, options: Info | None = None
    ) -> tuple[Singles, Info]:
        """A seed starts run 0 of `duel --seed`, and no seed starts the run after the last."""
        if options:
            raise BadInput(f"unknown reset option {next(iter(options))!r}: there are none")
        observations, info = self._vector.reset(seed=seed)
        super().reset(seed=None if seed is None else int(seed))
        return observations[0], _first(info)

    def step(self, action: ArrayLike) -> tuple[Singles, float, bool, bool, Info]:
        try:
            shape = np.shape(action)
        except ValueError as error:
            raise BadInput(f"the action must be a regular array: {error}") from None
        if shape != self.action_space.shape:
            raise BadInput(f"the action must have shape {self.action_space.shape}, not {shape}")
        seen, reward, terminated, truncated, info = self._vector.step(np.asarray(action)[None])
        return seen[0], float(reward[0]), bool(terminated[0]), bool(truncated[0]), _first(info)

    def render(self) -> Any:
        frames = self._vector.render()
        return frames[0] if frames else None

    def close(self) -> None:
        self._vector.close_extras()


def _first(info: Info) -> Info:
    return {key: values.item(0) for key, values in info.items() if key[0] != "_"}


class RunQueue:
    """The queue says which of `duel`'s runs each episode is."""

    def __init__(
        self,
        terms: Terms,
        count: int,
        seed: int | Sequence[int | None] | None,
        chance: np.random.Generator,
    ) -> None:
        """One seed is shared by `count` environments. `chance` draws those that are None."""
        listed = isinstance(seed, list | tuple | np.ndarray)
        seeds: list[object] = list(seed) if listed else [seed]  # type: ignore[arg-type]
        if listed and len(seeds) != count:
            raise BadInput(f"a list of seeds needs one for each of {count}, not {len(seeds)}")
        seeds = [chance.integers(2**63) if each is None else each for each in seeds]
        self._runs = [Runs(whole(0, 2**64 - 1, "seed", each)) for each in seeds]
        self._terms, self._taken = terms, np.zeros(len(seeds), np.intp)
        self._ready: Starts | None = None
        self._ahead = min(_AHEAD, 4 * count)

    def take(self, which: Ints) -> tuple[Starts, Ints]:
        """The next starts for these environments, and their runs' numbers."""
        count = len(which)
        if len(self._runs) > 1:
            draws = np.vstack([self._runs[index].draw(1) for index in which.tolist()])
            self._taken[which] += 1
            return starts_from(self._terms, draws), self._taken[which] - 1
        if self._ready is None or len(self._ready.seeds) < count:
            more = starts_from(self._terms, self._runs[0].draw(count + self._ahead))
            if self._ready is not None:
                pairs = zip(self._ready, more, strict=True)
                more = Starts._make(np.concatenate(pair, axis=-1) for pair in pairs)
            self._ready = more
        starts, self._ready = self._ready.take(slice(count)), self._ready.take(slice(count, None))
        self._taken += count
        return starts, self._taken[0] - count + np.arange(count)
