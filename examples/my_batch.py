import numpy as np

from orbital_defense.arena import BatchView


class Spring:
    """PD feedback on the task's goal, for thousands of attackers at once."""

    def __init__(self, gain=0.006, damping=0.8):
        self.gain, self.damping = gain, damping

    def command_batch(self, view: BatchView) -> np.ndarray:
        offset, velocity = view.from_goal[:, :3], view.from_goal[:, 3:]
        accel = -(self.gain**2) * offset - 2 * self.damping * self.gain * velocity
        return accel / view.max_accel
