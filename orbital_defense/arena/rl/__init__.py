"""Learning environments, from the `rl` extra. Importing this registers them with Gymnasium.

PettingZoo and Stable-Baselines3 are imported only when what needs them is asked for. A name whose
library is missing can still be imported and inspected, and says what to install when it is called.
"""

import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import find_spec
from typing import Any, NoReturn

from orbital_defense.errors import BadInput, extra

with suppress(ImportError):  # with no Gymnasium, there is nothing to register with
    from gymnasium import register as _register

    _register("OrbitalDefense-v0", f"{__name__}.one_side:DefenderEnvV0")
    _register("OrbitalDefense-v1", f"{__name__}.one_side:OneSideEnv")
    _register(
        "OrbitalChase-v0",
        f"{__name__}.chase:ChaseEnv",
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
    try:
        if library == "pettingzoo" and sys.version_info >= (3, 15) and not find_spec(library):
            raise BadInput("this needs PettingZoo, which the rl extra has only before Python 3.15")
        extra(library, its_extra)
    except BadInput as missing:
        return _unavailable(name, str(missing))
    return getattr(import_module(f"{__name__}.{module}"), defined)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def _unavailable(name: str, why: str) -> type:
    def refuse(self: object, *args: object, **options: object) -> NoReturn:
        raise BadInput(why)

    return type(name, (), {"__init__": refuse, "__doc__": f"Not available: {why}"})
