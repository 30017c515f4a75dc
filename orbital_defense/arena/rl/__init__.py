"""Learning environments, from the `rl` extra. Importing this registers them with Gymnasium."""

from orbital_defense.errors import extra

extra("gymnasium", "rl").register("OrbitalDefense-v0", f"{__name__}.defender:DefenderEnv")
extra("gymnasium", "rl").register(
    "OrbitalChase-v0",
    f"{__name__}.chase_single:ChaseEnv",
    vector_entry_point=f"{__name__}.chase:ChaseVectorEnv",
)
extra("pettingzoo", "rl")

from orbital_defense.arena.rl.both_sides import BothSidesEnv as parallel_env  # noqa: E402

__all__ = ["parallel_env"]
