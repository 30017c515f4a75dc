"""What a grid of optimal transfers costs, against one cosine over an array of the same size."""

import time
from collections.abc import Callable

import numpy as np

from orbital_defense.guidance.escape import Orbiter, cheapest_escape
from orbital_defense.orbit.transfer import Orbit, cost_grid, transfer_cost

TARGET_COSINES = 100
EVADER, PURSUER = Orbit(7200e3, 8500e3, 0.1), Orbit(7000e3, 8000e3, 0.0)


def least_ms(work: Callable[[], object], repeats: int = 7) -> float:
    times = []
    for _ in range(repeats):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return 1e3 * min(times)


def main() -> None:
    # Every cell is a real orbit and needs a plane change, so none is skipped.
    q, Q, i = np.meshgrid(
        np.linspace(6600e3, 7500e3, 100),
        np.linspace(7500e3, 12_000e3, 100),
        np.linspace(0.01, 0.5, 50),
    )
    cosine_ms = least_ms(lambda: np.cos(i))
    grid_ms = least_ms(lambda: transfer_cost(PURSUER, (q, Q, i)))
    print(f"100×100×50 cost grid: {grid_ms:.0f} ms; one np.cos of that size: {cosine_ms:.1f} ms")
    print(f"  {grid_ms / cosine_ms:.0f} cosines (target: at most {TARGET_COSINES})")

    layer = q[..., 0], Q[..., 0], 0.2
    map_ms = least_ms(lambda: [cost_grid(orbit, layer) for orbit in (EVADER, PURSUER)])
    print(f"Both craft's 100×100 maps at a new inclination: {map_ms:.1f} ms (a frame is 16.7)")
    escape_ms = least_ms(lambda: cheapest_escape(Orbiter(EVADER, 600), Orbiter(PURSUER, 1000)))
    print(f"The cheapest escape, with inclination: {escape_ms:.0f} ms (once a scenario)")


if __name__ == "__main__":
    main()
