"""A rule's layer of drawing. The stage calls these hooks, and a layer overrides those it needs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import ClassVar

from pygame import FRect

from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.level import Level
from orbital_defense.game.view import Inbound, View
from orbital_defense.store.replay.reader import Replay
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.fight.camera import Camera
from orbital_defense.ui.draw.fight.effects import Effects
from orbital_defense.ui.draw.fight.hud import Dashboard
from orbital_defense.ui.draw.fight.moment import Figure, Moment
from orbital_defense.ui.draw.fight.reactions import Reaction
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.rule_parts import RulePart


class Layer(RulePart):
    reactions: ClassVar[Mapping[Happening, Reaction]] = {}  # added to the usual ones, or over them
    draws: ClassVar[tuple[Kind, ...]] = ()  # the bodies that go to `draw_body`
    marks: ClassVar[tuple[Kind, ...]] = ()  # the bodies that always get a marker when out of view
    scored: ClassVar[bool] = True  # if not, no points or multipliers are shown
    sends_attackers: ClassVar[bool] = False  # besides those that the level lists

    def __init__(self, camera: Camera, effects: Effects) -> None:
        self.camera, self.effects = camera, effects

    def read_level(self, level: Level) -> None:
        """Live play offers its level, for names that a view does not hold."""

    def read_replay(self, replay: Replay) -> None:
        """The viewer and exports offer their replay, for the same purpose."""

    def jump(self, view: View, view_at: Callable[[int], View] | None) -> None:
        """The stage starts at this tick, or cuts to it. `view_at` gives earlier ones."""

    def placed(self, view: View, event: Event) -> Event:
        """The event, moved to where it is to be seen."""
        return event

    def see(self, view: View, *, calm: bool) -> None:
        """Take in the next tick."""

    def react(self, view: View, event: Event) -> None:
        """Take in one event of that tick."""

    def advance(self, play_s: float, wall_s: float) -> None:
        """Let a frame's time pass."""

    def pin(
        self, frame: FRect, view: View, at: complex, places: Sequence[complex], *, still: bool
    ) -> complex:
        """The place that a pinned camera looks at, instead of `at`."""
        return at

    def own(self, view: View) -> Collection[int]:
        """The ids of the bodies that this layer draws by itself, whatever their kinds."""
        return ()

    def figure(self, body: Body | Inbound) -> Figure | None:
        """The look of a body that is this rule's own. The stage remembers the answer."""
        return None

    def marked(self, view: View) -> Sequence[int]:
        """The rows that get a marker when they are out of view."""
        return view.roster.rows_of(*self.marks) if self.marks else ()

    # The hooks that draw are in the order in which they are called.
    def draw_field(self, canvas: Canvas, moment: Moment) -> None:
        """Draw under the ribbons and the effects."""

    def draw(self, canvas: Canvas, moment: Moment, labels: Labels | None) -> None:
        """Draw under the craft. With no `labels` the fight is scenery, and has no cues."""

    def annotate(self, canvas: Canvas, moment: Moment, labels: Labels) -> None:
        """Draw cues over the player's aids, and still under the craft."""

    def draw_body(self, canvas: Canvas, moment: Moment, row: int) -> None:
        """Draw a body of a kind in `draws`."""

    def draw_cues(self, canvas: Canvas, moment: Moment) -> None:
        """Draw cues over the craft."""

    def badge(self, canvas: Canvas, view: View, marker: Point, prey: int) -> None:
        """Draw on the edge marker of an attacker that hunts the body with the id `prey`."""

    def arrange(self, board: Dashboard, view: View) -> None:
        """Add readouts to this frame's instruments, or replace some."""
