"""What each ordinary wave sends. It depends on the seed, the wave and the orbit, and no more."""

from random import Random
from typing import NamedTuple

from orbital_defense.game import tuning
from orbital_defense.game.clock import ticks
from orbital_defense.game.level import Attacker, Debris, Entry, Setup, Side
from orbital_defense.game.run.orbits import Destination

BOSS_EVERY = 5
RANGE = 1200.0  # m from the slot, where attackers appear

_FIRST_PLAY_S, _LONGER_PLAY_S, _LONGEST_PLAY_S = 14.0, 2.4, 46.0
_LEAD_PLAY_S = 2.5  # before the first attacker, which is more than its warning
# Attackers a second in the first wave, what each wave adds, and what each adds after the win.
_RATE, _FASTER, _ENDLESS = 0.2, 0.024, 0.04
_ROCKS = 0.11  # a second
_MOST = 200


class Theme(NamedTuple):
    laws: dict[str, int]  # the odds of each; with none, the difficulty's
    first_wave: int
    size: float = 1.0  # times the usual number of attackers
    rocks: float = 1.0
    pincer: bool = False  # they come in pairs, one from each side


THEMES = {
    "patrol": Theme({}, 1),
    "hounds": Theme({"pd": 5, "nash": 1}, 1, size=1.35),
    "stalkers": Theme({"nash": 5, "pd": 1}, 1, size=1.1),
    "lancers": Theme({"gutman": 4, "pd": 1}, 2, size=0.9),
    "storm": Theme({}, 2, size=0.7, rocks=4.0),
    "wraiths": Theme({"hybrid": 3, "pd": 1, "nash": 1}, 3, size=0.8),
    "pincer": Theme({"nash": 2, "gutman": 2, "pd": 1}, 4, size=0.9, pincer=True),
    "wardens": Theme({"adaptive": 2, "gutman": 1, "nash": 1}, 8, size=0.8),
}


def theme_of(seed: int, wave: int) -> str:
    """No theme comes twice between one boss and the next."""
    first = wave - (wave - 1) % BOSS_EVERY
    chance, drawn = Random(f"{seed} themes {first}"), list[str]()
    for number in range(first, wave + 1):
        free = [x for x, theme in THEMES.items() if theme.first_wave <= number and x not in drawn]
        drawn.append(free[int(chance.random() * len(free))])
    return drawn[-1]


def pressure(setup: Setup) -> float:
    assert setup.level.run
    return setup.level.run.pressure * tuning.DIFFICULTIES[setup.difficulty].pressure


def plan(setup: Setup, wave: int, orbit: Destination, chance: Random) -> list[tuple[int, Entry]]:
    """Each attacker and rock, with its tick from the wave's start, in order."""
    assert setup.level.run
    theme = THEMES[theme_of(setup.seed, wave)]
    length_play_s = min(_FIRST_PLAY_S + _LONGER_PLAY_S * (wave - 1), _LONGEST_PLAY_S)
    rate = _RATE + _FASTER * (wave - 1) + _ENDLESS * max(0, wave - setup.level.run.waves)
    size = rate * length_play_s * theme.size * orbit.attackers * pressure(setup)
    sides: tuple[Side, ...] = ("ahead", "behind") if theme.pincer else ("either",)
    groups = min(round(size / len(sides)), _MOST)
    planned: list[tuple[int, Entry]] = []
    for group in range(groups):
        tick = ticks(_LEAD_PLAY_S + length_play_s * (group + 0.6 * chance.random()) / groups)
        for side in sides:
            odds = theme.laws
            law = chance.choices(list(odds), list(odds.values()))[0] if odds else None
            planned.append((tick, Attacker(strategy=law, range_m=RANGE, side=side)))
    rock = Debris(size="mixed", pass_m=520)
    rocks = min(round(_ROCKS * length_play_s * theme.rocks * orbit.debris * pressure(setup)), _MOST)
    planned += [(ticks(0.8 * length_play_s * chance.random()) + 1, rock) for _ in range(rocks)]
    return sorted(planned, key=lambda item: item[0])
