"""Who is playing a match of Versus, with what in their hands, how it stands, and their cards."""

import math
import random
from dataclasses import dataclass
from enum import Enum, auto

from pygame import FRect

from orbital_defense.game.tally import Summary
from orbital_defense.match.modes.versus import LancerRun, Round, Series, attacker_won
from orbital_defense.match.setup import name_of
from orbital_defense.pilots.pilot import Guest
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.draw.canvas import Canvas, Point
from orbital_defense.ui.draw.palette import EDGE, INK, QUIET, dimmed, mix
from orbital_defense.ui.input.controls import Hands
from orbital_defense.ui.input.devices import SeatDevice
from orbital_defense.ui.layers.versus import Side, short_name
from orbital_defense.ui.widgets.buttons import draw_prompts

YOU = "YOU"
EVADER = "evade"  # the Lancer's opponent in the solved game, so its time is the one to compare
CHALLENGER = "challenger"  # attacks for a bot, whose own pilot can only defend

HEIGHT = 190
_PITCH = 27


class MatchForm(Enum):
    SWAP = auto()  # sides swap each round
    ATTACK = auto()  # the first player always attacks
    RACE = auto()  # likewise, and a round is won only in less than the Lancer's time
    ONE_ROUND = auto()  # taken over from a replay


@dataclass(eq=False)
class Contestant:
    name: str
    hands: Hands | None = None
    bot: str | Guest | None = None  # with no hands
    arrow: bool = True  # the saddle-point law's is shown while they attack
    alone: bool = False  # the only person in the match, who is spoken to and not named

    def does(self, stem: str) -> str:
        """The verb agrees with the name, as in "YOU WIN" and "P1 WINS"."""
        return f"{self.name} {stem}{'S' * (not self.alone)}"

    @property
    def unplugged(self) -> bool:
        return isinstance(self.hands, SeatDevice) and not self.hands.present


def alone(hands: Hands, bot: str | Guest, *, arrow: bool = True) -> tuple[Contestant, Contestant]:
    you = Contestant(YOU, hands, arrow=arrow, alone=True)
    return you, Contestant(short_name(name_of(bot)), bot=bot)


class VersusMatch:
    """With no seed in its options, each match has new starts."""

    def __init__(
        self, options: RunOptions, players: tuple[Contestant, Contestant], form: MatchForm
    ) -> None:
        self.players, self.form, self._options = players, form, options
        seed = random.randrange(10**9) if options.seed is None else options.seed
        first = options._replace(seed=seed, attacker=None).setup()
        self.series = Series(first, swap=form is MatchForm.SWAP)
        self._lancers: dict[int, list[LancerRun]] = {}

    def again(self) -> "VersusMatch":
        return VersusMatch(self._options, self.players, self.form)

    @property
    def hands(self) -> list[Hands]:
        """The controls of each player who is a person."""
        return [player.hands for player in self.players if player.hands]

    @property
    def rivals(self) -> tuple[Contestant, Contestant]:
        """The two who win and lose the rounds."""
        first, second = self.players
        return first, Contestant("LANCER") if self.form is MatchForm.RACE else second

    @property
    def sides(self) -> tuple[Contestant, Contestant]:
        """The next round's attacker and defender."""
        return self.players[self.series.attacker], self.players[1 - self.series.attacker]

    @property
    def options(self) -> RunOptions:
        """The terms of the next round."""
        attacker, defender = self.sides
        return self._options._replace(
            seed=self.series.setup.seed,
            attacker=None,
            bot=defender.bot,
            opponent=PLAYER if attacker.hands else CHALLENGER,
        )

    def lancers(self) -> list[LancerRun]:
        """The Lancer's runs from the next start, against any built-in bot and then the evader."""
        setup, bot = self.series.setup, self.players[1].bot
        if setup.seed not in self._lancers:
            defenders = [bot] if isinstance(bot, str) else []
            defenders += [EVADER] * (bot != EVADER and self.form is not MatchForm.RACE)
            self._lancers = {setup.seed: [LancerRun(setup, name) for name in defenders]}
        return self._lancers[setup.seed]

    def add(self, summary: Summary) -> None:
        if self.form is not MatchForm.RACE:
            self.series.add(summary)
            return
        lancer = self.lancers()[0]
        lancer.advance()
        faster = attacker_won(summary) and (lancer.ticks is None or summary.ticks < lancer.ticks)
        self.series.rounds.append(Round(0, int(not faster), summary.ticks))


def prompts_for(hands: Hands, *, attacks: bool) -> list[tuple[str, str]]:
    deeds = {"burst": "lunge", "guide": "arrow"} if attacks else {"burst": "burst", "lock": "laser"}
    return [(hands.name(action), does) for action, does in {"thrust": "thrust", **deeds}.items()]


def draw_card(
    canvas: Canvas,
    box: FRect,
    side: Side,
    heading: str,
    under: str,
    hands: Hands | None = None,
    lean: Point = (0.0, 0.0),
) -> None:
    """`lean` moves the card's craft."""
    canvas.panel(box, mix(EDGE, side.colour, 0.6))
    at = box.left + 76 + lean[0], box.centery + lean[1]
    canvas.glow(at, 84, dimmed(side.colour, 0.5))
    draw_craft(canvas, at, side)
    left, room = box.left + 152, box.width - 166
    canvas.text(heading, (left, box.top + 34), 28, side.colour, bold=True, most=room)
    canvas.text(under, (left, box.top + 64), 15, mix(QUIET, INK, 0.4), most=room)
    for number, prompt in enumerate(prompts_for(hands, attacks=side.attacks) if hands else ()):
        draw_prompts(canvas, [prompt], (left, box.top + 104 + _PITCH * number))


def draw_craft(canvas: Canvas, at: Point, side: Side, alpha: float = 1.0) -> None:
    canvas.shape(side.shape, at, 38 if side.attacks else 48, side.colour, math.pi / 2, alpha)


def card_boxes(middle: Point, width: float = 400) -> list[FRect]:
    """The boxes of the left and the right card, with room for a word between them."""
    box = FRect(0, 0, width, HEIGHT)
    return [box.move_to(center=(middle[0] + way * (width / 2 + 44), middle[1])) for way in (-1, 1)]
