"""The hybrid pursuer's observer and switch.

The pursuer knows the relative state and its own thrust, never the evader's. It flies the LQ
law of `lq` less an estimate d̂ of the disturbance d = −u_E. An auxiliary system is driven by that
estimate, and while the real state stays near it the estimate is good. When they part, the
pursuer switches to the saddle-point law, which needs no estimate.

From section 4 of Tang, Ye, Luo, Low and Sun, "A Hybrid Game Strategy for the Pursuit of
Out-of-Control Spacecraft under Incomplete-Information" (2022), with these changes:

- The auxiliary system adds +B d̂, and its error is the state less the auxiliary state.
- The observer is discretised exactly, so it is stable at any gain and step.
- The error may fade, and the switch has hysteresis. As printed, the error only accumulates.
- The pursuer also switches when the guaranteed capture is near. The LQ phase alone stalls short
  of an evader whose thrust it estimates well.
"""

import math
from dataclasses import dataclass

import numpy as np

from orbital_defense.arrays import Flags, Floats
from orbital_defense.guidance.thrust import magnitude
from orbital_defense.orbit.cw import transition


class Observer:
    """The disturbance observer, d̂′ = L (d − d̂), and the auxiliary system that checks it.

    A craft's memory is one row: d̂, the auxiliary error, then the state that it expects next if
    d is zero. Both systems are linear, so one matrix advances them.
    """

    def __init__(self, n: float, dt: float, rate: float, fade_s: float = math.inf) -> None:
        """`rate` is L in 1/s. The auxiliary error fades with the time constant `fade_s`."""
        self._phi, self._gamma = phi, gamma = transition(n, dt)
        blend = 1 - math.exp(-rate * dt)
        # The constant disturbance that explains the surprise in velocity over one step.
        explain = np.hstack((np.zeros((3, 3)), np.linalg.inv(gamma[3:])))
        self._from_surprise = np.vstack((blend * explain, np.eye(6))).T
        self._from_past = np.block(
            [[(1 - blend) * np.eye(3), np.zeros((3, 6))], [-gamma, math.exp(-dt / fade_s) * phi]]
        ).T

    @staticmethod
    def start(relative: Floats) -> Floats:
        """The memory of craft that have seen nothing yet."""
        return np.concatenate((np.zeros((*relative.shape[:-1], 9)), relative), axis=-1)

    def measure(self, memory: Floats, relative: Floats) -> None:
        """Take in the state that the last step led to."""
        surprise = relative - memory[..., 9:]
        memory[..., :9] = memory[..., :9] @ self._from_past + surprise @ self._from_surprise

    def expect(self, memory: Floats, relative: Floats, own_accel: Floats) -> None:
        """Note the thrust that the pursuer applies over the coming step."""
        memory[..., 9:] = relative @ self._phi.T + own_accel @ self._gamma.T

    @staticmethod
    def expected(memory: Floats) -> Floats:
        """The state that the pursuer would see next if the evader coasted."""
        return memory[..., 9:]

    @staticmethod
    def disturbance(memory: Floats) -> Floats:
        return memory[..., :3]

    @staticmethod
    def error(memory: Floats) -> Floats:
        """Metres between the real position and the auxiliary system's."""
        return magnitude(memory[..., 3:6])


@dataclass(frozen=True)
class Switch:
    error_bound: float  # ε, in metres
    strike_s: float  # switch when capture is guaranteed this soon
    hysteresis: float = 4.0  # both must be clear by this factor before it switches back

    def committed(self, was: Flags, error: Floats, capture_s: Floats) -> Flags:
        """Which craft fly the saddle-point law now."""
        margin = np.where(was, self.hysteresis, 1.0)
        return (error * margin >= self.error_bound) | (capture_s <= self.strike_s * margin)


def compensated(lq_gain: Floats, relative: Floats, disturbance: Floats) -> Floats:
    """The LQ phase's demand: close in, and match the evader's estimated thrust."""
    return relative @ lq_gain.T - disturbance
