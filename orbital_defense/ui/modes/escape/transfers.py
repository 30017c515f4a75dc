"""The screens that play a chase's transfers: after the choice, after the fight and in a replay."""

from collections.abc import Callable
from concurrent.futures import Future

from pygame import FRect

from orbital_defense.game.escape.chase import Chase
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.game.events import Outcome
from orbital_defense.game.tally import Summary
from orbital_defense.match.match import Match
from orbital_defense.match.modes.escape import chase_in, prologue_of
from orbital_defense.match.run import Result, Run
from orbital_defense.store.levels import Listed
from orbital_defense.store.replay.reader import Replay
from orbital_defense.text import grouped
from orbital_defense.ui.app import routes
from orbital_defense.ui.app.career import medal
from orbital_defense.ui.app.loop import App
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.app.scene import AppScene
from orbital_defense.ui.draw.canvas import Canvas
from orbital_defense.ui.draw.icons import draw_medal
from orbital_defense.ui.draw.palette import BATTERY, DANGER, FUEL, INK, NAMED, OWN, QUIET, Colour
from orbital_defense.ui.input.signals import Press
from orbital_defense.ui.modes.escape.boards import FlownPursuit
from orbital_defense.ui.modes.escape.choosing import Choosing
from orbital_defense.ui.modes.escape.layout import draw_frame, layout
from orbital_defense.ui.play.live import Play
from orbital_defense.ui.widgets.buttons import Button, Widget, draw_prompts, row
from orbital_defense.ui.widgets.menu import Menu
from orbital_defense.ui.widgets.wording import flown_by, next_medal, standing, terms

_SETTLING_S = 0.4  # hands may still be flying
_LAST_LOOK_S = 2.0  # before the fight starts by itself


class Transfers(Menu):
    """With reduced motion this screen opens on the last frame, and stays there."""

    def __init__(self, app: App, pursuit: FlownPursuit, title: str) -> None:
        super().__init__(app)
        self.pursuit, self._title = pursuit, title
        self._open_s = 0.0
        self.rewind()

    @property
    def over(self) -> bool:
        return self.age_s >= self.pursuit.length_s

    def rewind(self) -> None:
        self.age_s = self.pursuit.length_s if self.app.settings.reduced_motion else 0.0

    def answers(self) -> dict[str, Callable[[], object]]:
        """Returns the buttons that are shown once the transfers are over."""
        raise NotImplementedError

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        raise NotImplementedError

    def verdict(self) -> tuple[str, Colour]:
        return self.pursuit.heading(self.age_s)

    def line(self) -> str:
        return self.pursuit.line(self.age_s)

    def widgets(self, page: FRect) -> list[Widget]:
        answers = self.answers() if self.over else {"Skip": self._skip}
        boxes = row(layout(self.app.canvas.rect).actions, len(answers), 6)
        return [
            Button(box, name, does, anchor="centre", size=17)
            for box, (name, does) in zip(boxes, answers.items(), strict=True)
        ]

    def press(self, press: Press) -> None:
        if self._open_s > _SETTLING_S or press.action is None or press.signal == "mouse:1":
            super().press(press)

    def update_behind(self, wall_s: float) -> None:
        self._open_s += wall_s
        if not self.app.settings.reduced_motion:
            before, self.age_s = self.age_s, self.age_s + wall_s
            if self.pursuit.burning(self.age_s) and not self.pursuit.burning(before):
                self.app.speakers.cue("burn")

    def draw_behind(self, canvas: Canvas) -> None:
        heading, colour = self.verdict()
        parts = draw_frame(canvas, heading, self._title, self.line(), colour)
        self.pursuit.draw(canvas, parts, self.age_s)
        canvas.panel(parts.dials)
        if self.over:
            self.draw_score(canvas, parts.dials)
        else:
            bar = FRect(0, 0, parts.dials.width - 28, 4).move_to(center=parts.dials.center)
            canvas.meter(bar, self.age_s / self.pursuit.length_s, OWN)

    def draw_foot(self, canvas: Canvas, page: FRect, hint: str) -> None:
        name = self.app.controls.name
        prompts = [(name("select"), "Select"), (name("back"), "Leave")]
        draw_prompts(canvas, prompts, layout(canvas.rect).foot.midright, "right")

    def _skip(self) -> None:
        self.age_s = self.pursuit.length_s


class Recap(Transfers):
    """A replay's transfers lead on to its fight, if there was one."""

    def __init__(
        self, app: App, replay: Replay, pursuit: FlownPursuit, viewer: Callable[[], AppScene]
    ) -> None:
        header = replay.header
        flown = flown_by(header.pilot) * replay.has_fight
        notes = terms(header.difficulty, header.attacker, 1.0, flown, "replay")
        super().__init__(app, pursuit, f"{header.level_name}  ·  {notes}")
        self._replay, self._viewer = replay, viewer

    def answers(self) -> dict[str, Callable[[], object]]:
        answers: dict[str, Callable[[], object]] = {"Again": self.rewind, "Back": self.app.pop}
        return {"The fight": self._go_on, **answers} if self._replay.has_fight else answers

    def update(self, wall_s: float) -> None:
        super().update(wall_s)
        waited = self.age_s > self.pursuit.length_s + _LAST_LOOK_S
        if waited and self._replay.has_fight and not self.focus:
            self._go_on()

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        chase, score = self.pursuit.chase, self._replay.summary.score
        best = "escape" if chase.best_escapes else "arrival"
        canvas.counter(grouped(score), (box.left + 14, box.centery), 32)
        words = f"{int(chase.merit * 100)}% of the best {best}"
        canvas.text(words, (box.right - 14, box.centery), 15, QUIET, "right")

    def _go_on(self) -> None:
        self.app.replace(self._viewer())


class Committed(Transfers):
    """`options.seed` is as the player asked, which may be for none. `seed` is this run's."""

    def __init__(self, app: App, options: RunOptions, seed: int, chase: Chase) -> None:
        level = options.listed.level
        title = f"{level.name}  ·  {terms(options.difficulty, options.attacker)}"
        super().__init__(app, FlownPursuit(chase, options.attacker, Scenario(level)), title)
        self.options, self.chase = options, chase
        self.summary: Summary | None = None
        self.filing: Future[Result] | None = None
        self._fight = options._replace(seed=seed, prologue=prologue_of(chase))
        self._cheered = False
        if chase.escaped:  # filed at once, so that leaving early loses nothing
            match = Match(self._fight.setup())
            run = Run(match, app.career.scores, pilot=options.pilot, prologue=self._fight.prologue)
            self.filing, self.summary = app.career.file(run), chase.settle(match.world.summary())

    @property
    def medal(self) -> str | None:
        won = self.summary and self.summary.outcome is Outcome.WON
        return medal(
            self.options.listed.level, self.summary.score if self.summary and won else None
        )

    def answers(self) -> dict[str, Callable[[], object]]:
        app = self.app
        if self.summary is None:
            return {"Fight": self._fly, "Choose again": self._choose_again, "Leave": app.pop}
        answers: dict[str, Callable[[], object]] = {"Retry": self._choose_again}
        answers |= {"Watch": lambda: routes.open_run(app, self.filing), "Leave": app.pop}
        following = app.career.after(self.options.listed)
        if self.summary.outcome is Outcome.WON and following:
            return {"Next": lambda: self._go_on(following), **answers}
        return answers

    def press(self, press: Press) -> None:
        if press.action == "retry" and not press.nav:
            self._choose_again()
        else:
            super().press(press)

    def update_behind(self, wall_s: float) -> None:
        super().update_behind(wall_s)
        self.pursuit.show_best = self.over and self.summary is not None
        if self.over and self.medal and not self._cheered:
            self._cheered = True
            self.app.speakers.cue("medal")

    def line(self) -> str:
        chase = self.chase
        if not (self.over and chase.escaped):
            return super().line()
        mark = "the cheapest sure escape" if chase.merit > 1 else "the best escape"
        return f"{super().line()} That is {int(chase.merit * 100)}% of what {mark} keeps."

    def draw_score(self, canvas: Canvas, box: FRect) -> None:
        if self.summary is None:
            words = f"One hit is capture. A win is worth {grouped(self.chase.worth)} and more."
            canvas.text(words, box.center, 16, INK, "centre", most=box.width - 20)
            return
        score, won = self.summary.score, self.medal
        wide = canvas.counter(grouped(score), (box.left + 14, box.centery), 32)
        above = next_medal(self.options.listed.level, score) if won else ""
        left, room = box.left + wide + 30, box.width - wide - 150
        place, good = standing(self.filing, brief=True)
        canvas.text(place, (left, box.top + 17), 14, BATTERY if good else QUIET, most=room)
        canvas.text(above, (left, box.top + 36), 14, QUIET, most=room)
        if won:
            draw_medal(canvas, won, (box.right - 30, box.centery), 16)
            at = box.right - 56, box.centery
            canvas.text(won.upper(), at, 15, NAMED[won], "right", bold=True)

    def _go_on(self, following: Listed) -> None:
        self.app.change(level=following.id)
        self.app.replace(Choosing(self.app, self.options._replace(listed=following, seed=None)))

    def _choose_again(self) -> None:
        self.app.replace(Choosing(self.app, self.options, self.chase.target))

    def _fly(self) -> None:
        self.app.replace(EscapePlay(self.app, self._fight))


class AfterTheFight(Committed):
    def __init__(self, app: App, play: Play) -> None:
        options, chase = play.options, chase_in(play.options.prologue)
        if chase is None:
            raise ValueError("this fight followed no chase")
        # A tank that was hidden is known now, so another try draws a new one.
        again = options._replace(seed=None) if Scenario(options.listed.level).hidden else options
        super().__init__(app, again, play.match.world.setup.seed, chase)
        self._play, self.filing = play, play.filing
        self.summary = chase.settle(play.match.world.summary())
        self.age_s = self.pursuit.length_s
        self._won = self.summary.outcome is Outcome.WON

    def answers(self) -> dict[str, Callable[[], object]]:
        answers = super().answers()
        return answers if self._won else {"Fight again": self._play.retry, **answers}

    def verdict(self) -> tuple[str, Colour]:
        return ("Fought off", FUEL) if self._won else ("Caught", DANGER)

    def line(self) -> str:
        chase = self.chase
        tanks = f"You came with {chase.evader.left:.1f} m/s against its {chase.pursuer.left:.1f}."
        if self._won:
            tanks += f" That earned {grouped(chase.worth)}, and the fight the rest."
        if chase.best_escapes:
            return f"{tanks} At the star it could not have followed at all."
        if chase.merit < 0.97:
            return f"{tanks} The star leaves you a better share of the fuel."
        advice = "" if self._won else " Burn as soon as it appears, and keep burning."
        return f"{tanks} No orbit is much better.{advice}"


class EscapePlay(Play):
    debrief = AfterTheFight
