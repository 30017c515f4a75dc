"""The names by which pilots are asked for."""

from orbital_defense.errors import choose
from orbital_defense.pilots.appointment import Stalker
from orbital_defense.pilots.defender import Defender, RunnerPilot
from orbital_defense.pilots.hound import Hound
from orbital_defense.pilots.hunter import Hunter, Matchup
from orbital_defense.pilots.lancer import Lancer
from orbital_defense.pilots.runners import Evade, Hold, Idle, Runner, Tumble
from orbital_defense.pilots.warden import Warden
from orbital_defense.pilots.wraith import Wraith

HUNTERS: dict[str, type[Hunter]] = {
    "pd": Hound,
    "nash": Stalker,
    "gutman": Lancer,
    "hybrid": Wraith,
    "adaptive": Warden,
}

RUNNERS: dict[str, type[Runner]] = {"idle": Idle, "hold": Hold, "evade": Evade, "random": Tumble}


def defender_named(name: str, n: float, seed: int, foes: list[Matchup]) -> Defender:
    runner = RUNNERS[choose("defender", name, RUNNERS)](n, [seed])
    for matchup in foes:
        runner.prepare(matchup)
    return RunnerPilot(runner)
