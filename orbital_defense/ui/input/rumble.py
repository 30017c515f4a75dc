"""What a match feels like through a pad."""

from orbital_defense.game.events import Happening
from orbital_defense.game.view import View
from orbital_defense.ui.input.hands import Hands

_RUMBLES = {  # strength, and seconds
    Happening.HIT: (1.0, 0.35),
    Happening.WARD_HIT: (0.7, 0.25),
    Happening.GLANCE: (0.5, 0.15),
    Happening.STING: (0.4, 0.08),
    Happening.KILL: (0.45, 0.12),
    Happening.LURE: (0.45, 0.12),
    Happening.SHOT: (0.2, 0.06),
    Happening.DODGE: (0.35, 0.08),
    Happening.REFUEL: (0.3, 0.1),
    Happening.DOCK: (0.3, 0.2),
    Happening.WOUND: (0.6, 0.15),
    Happening.BARRIER: (0.7, 0.2),
    Happening.BOSS_DOWN: (1.0, 0.6),
}
_ATTACKERS = {  # of what happens to an attacker
    Happening.BURST: (0.7, 0.1),
    Happening.HIT: (0.6, 0.2),
    Happening.KILL: (1.0, 0.35),
    Happening.LURE: (1.0, 0.35),
    Happening.THEFT: (0.3, 0.1),
}
_BURST = 0.7, 0.1


def feel(view: View, hands: Hands) -> None:
    if view.seat in view.bursts:
        hands.rumble(*_BURST)
    for event in view.events:
        if event.what in _RUMBLES:
            hands.rumble(*_RUMBLES[event.what])


def feel_attacking(view: View, hands: Hands) -> None:
    for event in view.events:
        if event.what in _ATTACKERS and event.body.id != view.seat:
            hands.rumble(*_ATTACKERS[event.what])
