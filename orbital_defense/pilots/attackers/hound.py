"""The Hound: PD feedback on the defender's state.

It wants to match velocity as well as position, so it brakes as it closes, and it trails a
steadily thrusting target by that thrust over ω².
"""

from orbital_defense.arrays import Floats
from orbital_defense.guidance.pd import PD
from orbital_defense.guidance.thrust import saturate
from orbital_defense.pilots.hunter import Ages, Hunter, Matchup, Mind

_FREQUENCY = 0.006  # rad/s
_DAMPING = 0.8
_LONGEST_PULL = 3.1  # times the offset at which the spring alone takes all its thrust


class Hound(Hunter):
    def __init__(self, matchup: Matchup, count: int = 1) -> None:
        super().__init__(matchup, count)
        longest_pull = _LONGEST_PULL * matchup.accel / _FREQUENCY**2
        self._law = PD(matchup.n, _FREQUENCY, _DAMPING, longest_pull)

    def steer(self, age_ticks: Ages, relative: Floats, fuel: Floats) -> Floats:
        return saturate(self._law.accel(relative), self.matchup.accel)

    def mind(self, age_ticks: int, own: Floats, prey: Floats) -> Mind:
        relative = own - prey
        closing = relative[:3] @ relative[3:] < 0
        braking = bool(closing and self._law.accel(relative) @ relative[3:] < 0)
        return Mind("pd", striking=braking, aim=(float(prey[0]), float(prey[1])))
