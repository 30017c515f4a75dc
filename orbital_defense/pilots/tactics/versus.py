"""In Versus the attacker can lunge, so the ace bursts too late for a person to follow it."""

from orbital_defense.pilots.tactics.tactic import Tactic


class VersusTactic(Tactic):
    rule = "versus"
    wary_burst_play_s = 0.4
