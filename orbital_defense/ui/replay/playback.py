"""Running a replay through a stage: forwards or backwards, at any speed."""

from collections.abc import Callable, Mapping

from orbital_defense.game.events import MARKED
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.app.career import under_first_rules
from orbital_defense.ui.app.pace import HELD_SPEED, Pace
from orbital_defense.ui.draw.fight.hud import Hud
from orbital_defense.ui.draw.fight.stage import Stage
from orbital_defense.ui.play.trace import symbols_of
from orbital_defense.ui.widgets.wording import FIRST_RULES, flown_by, terms

SPEEDS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0)
_NORMAL = SPEEDS.index(1.0)
_SEEN_TICKS = 6  # at speed, only events and enough ticks for the ribbons are worth the time


class Playback:
    def __init__(self, replay: Replay, tick: int = 0) -> None:
        self.replay = replay
        self.playing, self.backwards, self.gear = True, False, _NORMAL
        header = replay.header
        notes = [flown_by(header.pilot), "taken over" * (header.taken_over_at is not None)]
        notes.append(FIRST_RULES * under_first_rules(header))
        hud = Hud(
            header.level_name, terms(header.difficulty, header.attacker, header.speed, *notes)
        )
        hud.goal = "REPLAY"
        self.stage, self._pace = Stage(replay.view_at(0), hud), Pace()
        for layer in self.stage.layers:
            layer.read_replay(replay)
        self.symbols = {k: x for k, x in symbols_of(self.stage.view).items() if k in MARKED}
        self.seek(tick)

    @property
    def tick(self) -> int:
        return self.stage.view.tick

    @property
    def blend(self) -> float:
        if not self.playing:
            return 1.0
        return 1 - self._pace.blend if self.backwards else self._pace.blend

    def seek(self, tick: int) -> None:
        self.stage.jump(self.replay.view_at(tick), self.replay.minds_at(tick), self.replay.view_at)

    def step(self, ticks: int) -> None:
        self.playing = False
        self.seek(self.tick + ticks)

    def toggle(self) -> None:
        if not self.playing and self.tick >= self.replay.ticks and not self.backwards:
            self.seek(0)
        self.playing = not self.playing

    def reverse(self) -> None:
        self.backwards, self.playing = not self.backwards, True

    def shift(self, gears: int) -> None:
        self.gear = min(max(self.gear + gears, 0), len(SPEEDS) - 1)

    def normal_speed(self) -> None:
        self.gear = _NORMAL

    def advance(
        self, wall_s: float, hear: Callable[[View, Mapping[int, Mind]], None] | None = None
    ) -> None:
        speed, replay = SPEEDS[self.gear], self.replay
        owed = self._pace.ticks(wall_s, speed) if self.playing else 0
        if self.backwards and owed:
            self.seek(self.tick - owed)
            self.playing = self.backwards = self.tick > 0
        elif owed:
            last = min(self.tick + owed, replay.ticks)
            minds = replay.minds_at(last)
            for tick in range(self.tick + 1, last + 1):
                view = replay.view_at(tick)
                if view.events or last - tick < 2 or tick % _SEEN_TICKS == 0:
                    self.stage.see(view, minds)
                    if hear and self.gear == _NORMAL:
                        hear(view, minds)
                    if self.gear == _NORMAL and not self.stage.still:
                        self._pace.hold(self.stage.hit_stop_s)
            self.playing = self.tick < replay.ticks
        over = self.tick >= replay.ticks
        speed *= HELD_SPEED if self._pace.held else 1
        self.stage.advance(wall_s * speed if self.playing or over else 0.0, wall_s)
