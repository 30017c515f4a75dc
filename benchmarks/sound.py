"""What sound costs the frame: opening the device, synthesis beside it, and a busy match."""

import gc
import os
import statistics
import time

from orbital_defense.game.level import Attacker, Debris, DefenderTable, Level, Setup
from orbital_defense.match.match import Match

TARGET_HEAR_MS = 0.05
TARGET_FRAME_MS = 8.0
FRAME_S = 1 / 60
LEVEL = Level(
    format=1,
    name="Busy",
    defender=DefenderTable(hull=9),
    debris=(Debris(count=40, size="mixed", pass_m=900),),
    attackers=(Attacker(count=3, every_s=4),),
)


def frame_ms() -> float:
    """A stand-in for a frame, which needs the interpreter throughout."""
    started = time.perf_counter()
    for _ in range(20):
        sum(range(5000))
        time.sleep(0)
    return 1e3 * (time.perf_counter() - started)


def main() -> None:
    os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
    from orbital_defense.ui.sound.speakers import Speakers

    match = Match(Setup("busy", LEVEL, "hard", None, 0))
    pilot = match.defender("hold")
    ticks = []
    while not match.view.outcome and match.view.tick < 900:
        view = match.step(pilot.command(match.view)._replace(lock=True))
        ticks.append((view, match.minds()))

    gc.collect()  # or keeping those views brings on a full collection during the timing
    usual_ms = statistics.median(frame_ms() for _ in range(30))
    speakers, started = Speakers(), time.perf_counter()
    speakers.update(FRAME_S)
    speakers.update(FRAME_S)
    print(f"Starting to open the device: {1e3 * (time.perf_counter() - started):.1f} ms, once")
    delays = []
    while not speakers.ready:
        if time.perf_counter() - started > 30:
            raise SystemExit("no audio device")
        due = time.perf_counter() + FRAME_S
        time.sleep(FRAME_S)
        speakers.update(FRAME_S)
        frame_ms()
        delays.append(1e3 * (time.perf_counter() - due) - usual_ms)
    print(f"Every sound is ready after {time.perf_counter() - started:.1f} s. A frame meanwhile is")
    print(f"  late by {statistics.median(delays):.1f} ms, and at worst {max(delays):.1f}", end=" ")
    print(f"(target: under {TARGET_FRAME_MS:g})")

    hear_s = update_s = 0.0
    for view, minds in ticks:
        began = time.thread_time()
        speakers.hear(view, minds)
        heard = time.thread_time()
        speakers.update(FRAME_S)
        hear_s, update_s = hear_s + heard - began, update_s + time.thread_time() - heard
        time.sleep(0.001)  # so that some sounds end, and others start
    speakers.close()
    print(f"hear: {1e3 * hear_s / len(ticks):.3f} ms a tick (target: under {TARGET_HEAR_MS})")
    print(f"update: {1e3 * update_s / len(ticks):.3f} ms a frame")


if __name__ == "__main__":
    main()
