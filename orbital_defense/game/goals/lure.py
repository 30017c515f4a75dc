"""The goal of making so many attackers crash, on debris, on ice or on something solid."""

from collections.abc import Iterator

from orbital_defense.game.events import Happening
from orbital_defense.game.goals.destroy import DestroyGoal
from orbital_defense.game.goals.goal import GoalKeys
from orbital_defense.game.level import Level

_OBSTACLES = ("debris", "asteroid", "ice")


class LureGoal(DestroyGoal):
    id, paid = "lure", (Happening.LURE,)
    share, of_endless, par_share = 1 / 4, 3, 0.4

    @classmethod
    def faults(cls, level: Level, given: GoalKeys) -> Iterator[str]:
        yield from super().faults(level, given)
        rocky_waves = level.waves and (level.waves.debris or level.waves.more_debris)
        if not (rocky_waves or any(getattr(level, key, None) for key in _OBSTACLES)):
            yield (
                'goal.kind: "lure" needs something for attackers to crash on. '
                "Add [[debris]], [asteroid] or [ice]"
            )
