"""Who is playing a match of Versus, with what in their hands, and how it stands."""

import random
from dataclasses import dataclass
from enum import Enum, auto

from orbital_defense.game.tally import Summary
from orbital_defense.match.modes.versus import LancerRun, Round, Series, attacker_won
from orbital_defense.match.setup import name_of
from orbital_defense.pilots.pilot import Guest
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.ui.app.run_options import RunOptions
from orbital_defense.ui.input.devices import SeatDevice
from orbital_defense.ui.input.hands import Hands
from orbital_defense.ui.layers.versus.hud import short_name

YOU = "YOU"
EVADER = "evade"  # the Lancer's opponent in the solved game, so its time is the one to compare
CHALLENGER = "challenger"  # attacks for a bot, whose own pilot can only defend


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
