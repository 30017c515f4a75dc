"""Learning environments, from the `rl` extra. Importing this registers them with Gymnasium.

PettingZoo and Stable-Baselines3 are imported only when what needs them is asked for.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from orbital_defense.errors import BadInput, extra

_register = extra("gymnasium", "rl").register
_register("OrbitalDefense-v0", f"{__name__}.one_side:DefenderEnvV0")
_register("OrbitalDefense-v1", f"{__name__}.one_side:OneSideEnv")
_register(
    "OrbitalChase-v0",
    f"{__name__}.chase_single:ChaseEnv",
    vector_entry_point=f"{__name__}.chase:ChaseVectorEnv",
)

# Each public name's library, the extra that has it, and where the name is defined.
_NAMES = {
    "parallel_env": ("pettingzoo", "rl", "both_sides", "BothSidesEnvV0"),
    "parallel_env_v1": ("pettingzoo", "rl", "both_sides", "BothSidesEnv"),
    "sb3_vec_env": ("stable_baselines3", "train", "stable_baselines", "Joined"),
}

__all__ = ["parallel_env", "parallel_env_v1", "sb3_vec_env"]


def __getattr__(name: str) -> Any:
    if name not in _NAMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    library, its_extra, module, defined = _NAMES[name]
    if library == "pettingzoo" and sys.version_info >= (3, 15) and not find_spec(library):
        raise BadInput("this needs PettingZoo, which the rl extra has only before Python 3.15")
    extra(library, its_extra)
    return getattr(import_module(f"{__name__}.{module}"), defined)
