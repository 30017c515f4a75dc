"""Loading a policy's file, each kind with its own runtime and no other."""

import io
import zipfile
from collections.abc import Callable
from functools import lru_cache
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from orbital_defense.arena.policies.training import MARK, Shape
from orbital_defense.errors import BadInput, how_to_install


class Network(NamedTuple):
    act: Callable[[NDArray[np.float32]], NDArray[Any]]  # a row of actions for each of observations
    shapes: tuple[Shape, Shape] | None = None  # of an observation and of an action
    mark: object = None  # what it was trained in, if it knows


def of_file(path: Path) -> Network:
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


def of_model(model: Any) -> Network:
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
    return of_model(policy)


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
