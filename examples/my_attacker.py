import numpy as np

from orbital_defense.arena import AttackerView, Command
from orbital_defense.orbit import transition


class Interceptor:
    """Steers out the miss that it would have if both craft coasted from now on."""

    def command(self, view: AttackerView) -> Command:
        relative = np.subtract(view.me.state, view.defender.state)
        distance = np.hypot(*relative[:2])
        closing = -(relative[:2] @ relative[3:5]) / max(distance, 1)
        to_go = np.clip(distance / max(closing, 2.0), view.tick_orbit_s, 600)
        phi, _ = transition(view.n, to_go)
        miss = (phi @ relative)[:2]
        burn = -np.linalg.solve(phi[:2, 3:5], miss)  # the change of velocity that would hit
        return Command(tuple(4 * burn / to_go / view.me.max_accel))
