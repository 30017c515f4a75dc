"""The Stalker: the sampled-data Nash law, flown to an appointment with the defender."""

import numpy as np

from orbital_defense.guidance.nash import Player
from orbital_defense.pilots.appointment import Appointment, Booking


class Stalker(Appointment):
    """The Stalker wants only to be where the defender is, at any speed. With no help from it,
    this is the least-effort intercept of a coasting target, flown a third harder."""

    terms = Booking(
        (Player(1.0, 0.0, effort=4e3 / 3), Player(0.0, 0.0, effort=np.inf)),
        ping_ticks=48,
        shortest_pings=7,
        overdrive=4 / 3,
    )
