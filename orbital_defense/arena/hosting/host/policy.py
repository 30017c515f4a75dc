"""A policy as a pilot: it is shown what it saw in training, and each action is held as long.

Each kind of policy file is loaded with its own runtime and no other.
"""

import io
import os
import zipfile
from collections.abc import Callable, Sequence
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arena.hosting.host.batch_view import BatchView
from orbital_defense.arena.hosting.wire import Fault
from orbital_defense.arena.policies import CHASE, ENVS, MARK, V1, Shape, Training, Vector32
from orbital_defense.arena.testbed.observations import Layout, observe
from orbital_defense.arena.testbed.terms import other
from orbital_defense.arena.views import CraftView, DefenderView
from orbital_defense.arrays import Floats
from orbital_defense.errors import BadInput, how_to_install
from orbital_defense.game.command import COAST, Command
from orbital_defense.pilots.batch import BatchSight, Side

_FAR = np.array([0.0, 3000.0, 0.0, 0.0, 0.0, 0.0])[:, None, None]  # where missing debris is


class Network(NamedTuple):
    act: Callable[[NDArray[np.float32]], NDArray[Any]]  # a row of actions for each of observations
    shapes: tuple[Shape, Shape] | None = None  # of an observation and of an action
    mark: object = None  # what it was trained in, if it knows


def _of_file(path: Path) -> Network:
    reader = {".zip": _stable_baselines, ".onnx": _onnx}.get(path.suffix.casefold())
    if reader is None:
        raise BadInput("a policy file is a .zip from Stable-Baselines3, or an .onnx")
    try:
        return _read(reader, path.read_bytes())
    except OSError as error:
        raise BadInput(f"the file cannot be read: {error.strerror}") from None


@lru_cache(maxsize=4)
def _read(reader: Callable[[bytes], Network], content: bytes) -> Network:
    try:
        return reader(content)
    except BadInput:
        raise
    except Exception as error:  # the runtimes raise many kinds
        raise BadInput(f"the file is damaged, or is no policy: {str(error)[:200]}") from None


def _of_model(model: Any) -> Network:
    """The network of a Stable-Baselines3 algorithm or policy, which takes its likeliest action."""
    if hasattr(getattr(model, "policy", model), "lstm_actor"):
        raise BadInput("a recurrent policy needs a pilot that keeps its state")
    seen, actions = model.observation_space, model.action_space
    return Network(
        lambda rows: model.predict(rows, deterministic=True)[0],
        (seen.shape or (), actions.shape or ()),
        getattr(seen, MARK, None),
    )


def _stable_baselines(content: bytes) -> Network:
    """A Stable-Baselines3 file holds pickles, so loading it can run any code."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if missing := {"data", "policy.pth"} - set(archive.namelist()):
            raise ValueError(f"it holds no {min(missing)}")
        if broken := archive.testzip():
            raise ValueError(f"{broken} fails its checksum")
    saving = _runtime("stable_baselines3.common.save_util", "stable-baselines3")
    import_module("torch").set_num_threads(1)
    unused = dict.fromkeys(("learning_rate", "lr_schedule", "clip_range", "clip_range_vf"), 0.0)
    data, weights, _ = saving.load_from_zip_file(
        io.BytesIO(content), custom_objects=unused, device="cpu"
    )
    options = data["policy_kwargs"] | ({"use_sde": True} if data.get("use_sde") else {})
    spaces = data["observation_space"], data["action_space"]
    policy = data["policy_class"](*spaces, lambda _: 0.0, **options)
    policy.load_state_dict(weights["policy"])
    return _of_model(policy)


def _onnx(content: bytes) -> Network:
    runtime = _runtime("onnxruntime", "onnxruntime")
    options = runtime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = 1, 4
    session = runtime.InferenceSession(content, options, providers=["CPUExecutionProvider"])
    inputs, output = session.get_inputs(), session.get_outputs()[0]
    if len(inputs) != 1 or inputs[0].type != "tensor(float)":
        raise BadInput("it must have one input, of float32")
    name, (rows, *shape) = inputs[0].name, inputs[0].shape

    def act(seen: NDArray[np.float32]) -> NDArray[Any]:
        parts = np.split(seen, len(seen)) if rows == 1 else [seen]
        actions = np.concatenate([session.run([output.name], {name: x})[0] for x in parts])
        return actions.clip(-1, 1)  # as trainers do, outside the network

    known = all(isinstance(size, int) for size in shape) and 0 < np.prod(shape) < 1e6
    actions = act(np.zeros((1, *shape), np.float32)).shape[1:] if known else output.shape[1:]
    mark = session.get_modelmeta().custom_metadata_map.get(MARK)
    return Network(act, (tuple(shape), tuple(actions)), mark)


def _runtime(module: str, package: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError as error:
        how = how_to_install(package)
        raise BadInput(f"this file needs its runtime ({error}). {how}") from None


class PolicyPilot:
    """A `PolicyPilot` stands in for a class: `Mine = PolicyPilot(act, "OrbitalChase-v0")`.

    `policy` is a function from an observation to an action, a Stable-Baselines3 model, or the path
    of its file or of an ONNX one. `env` is the environment that it was trained in, or its id, with
    the other arguments that it was given. A model or a file usually knows all of that.
    """

    def __init__(
        self, policy: Any, /, env: Any = None, ticks_per_step: int | None = None, **options: Any
    ) -> None:
        self._policy, self._env, self._changes = policy, env, (ticks_per_step, options)

    def flown_as(self, side: Side) -> type:
        """The pilot's class, or an error that gives the shapes expected."""
        from_file = isinstance(self._policy, str | os.PathLike)
        space = getattr(self._env, "single_observation_space", None)
        mark = getattr(space or getattr(self._env, "observation_space", None), MARK, None)
        env, (ticks, options) = None if mark else self._env, self._changes
        if not isinstance(env, str | None):
            raise BadInput("env must be one of this game's environments, or its id")
        options = dict(options)
        if options.pop("side", side) != side:
            raise BadInput(f"it is for the other side, and cannot fly the {side}")
        likely = [
            Training(name, side).changed(env, ticks, options)
            for name in ([CHASE] if env or options else ENVS)
        ]
        expected = f"For the {side}, " + "; ".join(map(_described, likely))
        try:
            network = _of_file(Path(self._policy)) if from_file else _of_object(self._policy)
            if mark := mark or network.mark:
                likely = [Training.read(mark).changed(env, ticks, options)]
            training = _fitting(network, likely, side)
        except BadInput as error:
            named = f"{Path(self._policy).name}: " if from_file else ""
            raise BadInput(f"{named}{error}. {expected}") from None
        base = _Chaser if training.env == CHASE else _Player
        return type("Policy", (base,), {"network": network, "training": training})


def _of_object(policy: Any) -> Network:
    if hasattr(policy, "predict") and hasattr(policy, "observation_space"):
        return _of_model(policy)
    if not callable(policy):
        raise BadInput(f"a policy is a function, a model or a path, not a {type(policy).__name__}")
    return Network(lambda rows: np.array([policy(row) for row in rows]))


def _fitting(network: Network, likely: list[Training], side: Side) -> Training:
    if likely[0].side != side:
        raise BadInput(f"it was trained as the {other(side)}")
    if network.shapes is None:
        if len(likely) > 1:
            raise BadInput("say which env the function was trained in")
        return likely[0]
    for training in likely:
        if training.shapes == network.shapes:
            return training
    theirs = any(
        Training(env, other(side)).shapes == network.shapes for env in ENVS if env != CHASE
    )
    seen, actions = network.shapes
    raise BadInput(f"it maps {seen} to {actions}" + f", as the {other(side)} does" * theirs)


def _described(training: Training) -> str:
    seen, actions = training.shapes
    return f"{training.env} maps {seen} to {actions}"


class _Trained:
    network: Network
    training: Training

    def _act(self, rows: Vector32) -> Floats:
        actions = self.network.act(rows)
        if actions.shape[1:] != self._shape or actions.dtype.kind not in "fiu":
            raise Fault(
                f"its action is {actions.dtype} of shape {actions.shape[1:]},"
                f" not numbers of shape {self._shape}"
            )
        if not np.isfinite(actions).all():
            raise Fault("its action is not finite")
        return actions

    def __init__(self) -> None:
        self._shape = self.training.shapes[1]


class _Player(_Trained):
    """A policy from `OrbitalDefense` acts at multiples of its step's length, and at offers."""

    def __init__(self) -> None:
        super().__init__()
        self._held, self._acted_tick, self._vectors = COAST, -1, self.training.vectors

    def command(self, view: CraftView) -> Command:
        if view.tick % self.training.ticks_per_step == 0 and view.tick != self._acted_tick:
            self._look(view, ())
        command, self._held = self._held, self._held._replace(burst=False)
        return command

    def choose(self, view: DefenderView, offers: Sequence[str]) -> str:
        if self.training.env != V1:
            return offers[0]
        return self._vectors.pick(self._look(view, offers), offers)

    def _look(self, view: CraftView, offers: Sequence[str]) -> Floats:
        action: Floats = self._act(self._vectors.observation(view, offers)[None])[0]
        self._held, self._acted_tick = self._vectors.command(action), view.tick
        return action


class _Chaser(_Trained):
    """A policy from `OrbitalChase-v0` that was trained as a pack steers all its craft at once."""

    def __init__(self) -> None:
        super().__init__()
        self._terms = self.training.terms
        self._layout, self._team = Layout.of(self._terms), self._terms.craft(self.training.side)
        self._held: Floats | None = None

    def command_batch(self, view: BatchView) -> Floats:
        if self._held is None:
            self._held = np.zeros((view.size, self._terms.axes))
        sight = view.sight
        due = np.flatnonzero(np.mod(sight.ages, self.training.ticks_per_step) == 0)
        if due.size:
            ids = view.ids.reshape(-1, sight.fuel.shape[1])[:, due].T  # encounter × craft
            seen = observe(self._filled(sight.take(due)), self._layout)
            if self._team == 1:
                actions = self._act(seen[:, : ids.shape[1]].reshape(ids.size, -1))
            elif ids.shape[1] <= self._team:
                actions = self._act(np.ascontiguousarray(seen[:, : self._team]))[:, : ids.shape[1]]
            else:
                raise Fault(f"it was trained to steer a pack of {self._team}, and no more")
            self._held[ids.ravel()] = actions.reshape(ids.size, -1)
        return self._held[view.ids]

    def _filled(self, sight: BatchSight) -> BatchSight:
        """The sight, padded with attackers and rocks that are out of play, as in training."""
        sight = sight._replace(ages=np.minimum(sight.ages, self._layout.last_tick))
        if (rocks := self._layout.debris - sight.debris.shape[1]) > 0:
            far = np.repeat(sight.own[:, :1] + _FAR, rocks, axis=1)
            sight = sight._replace(debris=np.concatenate((sight.debris, far), axis=1))
        if (absent := self._terms.pack - len(sight.flying)) > 0:
            ours = ("own", "fuel") if sight.side == "attacker" else ("foe_fuel",)
            padded: dict[str, Any] = {}
            for name in (*ours, "relative", "foe_accel", "flying"):
                part = getattr(sight, name)
                padded[name] = np.pad(part, [(0, 0)] * (part.ndim - 2) + [(0, absent), (0, 0)])
            sight = sight._replace(**padded)
        return sight
