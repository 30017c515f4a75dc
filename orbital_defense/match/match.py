"""A world with pilots in its attackers and tankers. The window and `sim` both run this."""

from collections.abc import Callable, Mapping
from contextlib import closing
from types import MappingProxyType

from orbital_defense.game import tuning
from orbital_defense.game.command import Command, rounded
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.level import RunTable, Setup
from orbital_defense.game.schedule import copied_burst
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.game.world import World
from orbital_defense.match.bots.make_views import attacker_view, defender_view
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.bots.pilot_process import PilotProcess
from orbital_defense.match.crew import Crew
from orbital_defense.pilots.appointment import Tanker
from orbital_defense.pilots.defender import Defender, Opponent, choice
from orbital_defense.pilots.hunter import Matchup, Mind
from orbital_defense.pilots.registry import defender_named, hunter_for
from orbital_defense.pilots.solvers import Solver

_FATES = {
    Happening(name)
    for name in ("hit", "glance", "barrier", "ram", "kill", "lure", "run_dry", "ward_hit", "pop")
}


class Match:
    """`rival` flies the attackers of a setup whose law is `tuning.RIVAL`. Without one, as when a
    replay is taken over, a Warden's pilot stands in.

    `step` and `play` raise `Forfeit` when a user's pilot fails, and leave `view` as it was. They
    wait only so long for one. It hears the outcome at `close`. Its process ends then, or when the
    match is collected; with `reuse`, it is kept a while for the next match.
    """

    def __init__(self, setup: Setup, rival: Bot | None = None, reuse: bool = False) -> None:
        self.world = World(setup)
        self.first_tick = 0
        self.commands: dict[int, Command] = {}  # of the last tick, as they ran
        self._crew = Crew()
        self._steered = self.world.view
        self._pick: str | None = None
        self._reuse = reuse
        self._rival = PilotProcess(rival, setup.seed, reuse) if rival else None
        self._processes = [self._rival] if self._rival else []
        self._prepare(self.world.conditions.n, None)

    def resume(self, view: View, summary: Summary) -> None:
        """Go on from a saved run's last view, in place of the first tick."""
        self.world.resume(view, summary)
        self.first_tick, self._steered = view.tick, view
        self._prepare(view.conditions.n, None)

    def pick(self, offer: str) -> None:
        """Take this offer at the next step. The tables for a new orbit are built now."""
        self.world.check_offered(offer)
        self._pick = offer
        self._prepare(self.world.rules.mean_motion_after(offer), offer)

    def _prepare(self, n: float, pick: str | None) -> None:
        """A pilot's tables are cached, so building one of each now keeps that work out of play."""
        setup, self.foes = self.world.setup, []
        for law, accel in sorted(self.world.rules.airframes(pick)):
            self.foes.append(Matchup(n, accel))
            if not (self._rival and law == tuning.RIVAL):
                hunter_for(law, Matchup(n, accel, burst=copied_burst(law, setup.level)))
                if RunTable.of(setup.level):  # where an upgrade can take its burst away
                    hunter_for(law, Matchup(n, accel))
        Tanker(Matchup(n, tuning.TANKER_ACCEL))

    @property
    def view(self) -> View:
        return self.world.view

    def defender(self, pilot: str | Bot, solver: Solver | None = None) -> Defender:
        """The built-in pilot of this name, or a user's, ready for this match."""
        seed = self.world.setup.seed
        if isinstance(pilot, str):
            return defender_named(pilot, self.world.conditions.n, seed, self.foes, solver)
        self._processes.append(PilotProcess(pilot, seed, self._reuse))
        return _BotDefender(self._processes[-1])

    def close(self, outcome: str | None = None) -> None:
        """Users' pilots are told this `outcome`, or else the match's."""
        view, outcome = self.view, outcome or str(self.view.outcome or Outcome.STOPPED)
        for process in self._processes:
            with closing(process):
                if process is self._rival:
                    fates = self._fates(process)
                    rows = [view.roster.row[craft] for craft in process.aboard - fates.keys()]
                    process.finish([attacker_view(view, row) for row in rows], fates, outcome)
                else:
                    process.finish([defender_view(view)], {}, outcome)

    def _fates(self, rival: PilotProcess) -> dict[int, str]:
        """What became of each of its craft that is no longer an attacker."""
        view = self.view
        gone = rival.aboard - {view.roster.bodies[row].id for row in view.roster.attackers}
        last = {event.body.id: str(event.what) for event in view.events if event.what in _FATES}
        return {craft: last.get(craft, "gone") for craft in gone}

    def step(self, command: Command, others: Mapping[int, Command] = MappingProxyType({})) -> View:
        """`others` holds, by id, the commands of attackers that the caller flies itself."""
        self.commands = {self.view.seat: rounded(command), **self._steer(others)}
        pick, self._pick = self._pick, None
        return self.world.step(self.commands, pick)

    def repeat(self, commands: Mapping[int, Command], pick: str | None = None) -> View:
        """Step with every craft's recorded command. The pilots look on, so that they can fly on."""
        self._steer({})
        self.commands = dict(commands)
        return self.world.step(self.commands, pick)

    def play(
        self,
        defender: Defender,
        most_ticks: int | None = None,
        after_tick: Callable[["Match"], None] | None = None,
        opponent: Opponent | None = None,
    ) -> Summary:
        view = self.view
        while not view.outcome and (most_ticks is None or view.tick < most_ticks):
            if view.offers and self._pick is None:
                self.pick(choice(defender, view))
            view = self.step(defender.command(view), opponent.commands(view) if opponent else {})
            if after_tick:
                after_tick(self)
        return self.world.summary()

    def minds(self) -> dict[int, Mind]:
        """What each attacker was thinking when it last steered, by id."""
        view = self._steered
        return {
            view.roster.bodies[row].id: self._crew.mind(view, row) for row in view.roster.attackers
        }

    def _steer(self, others: Mapping[int, Command]) -> dict[int, Command]:
        view = self._steered = self.view
        commands = {}
        self._crew.start_tick()
        for row in view.roster.powered[len(view.defenders) :]:
            body = view.roster.bodies[row]
            given = others.get(body.id)
            if given is None and self._rival and body.law == tuning.RIVAL:
                given = self._rival.command(attacker_view(view, row))
            if given is None:
                commands[body.id] = self._crew.command(view, row)
            else:
                burst = bool(given.burst and body.burst)
                commands[body.id] = rounded(Command(given.thrust, burst=burst))
        if self._rival:
            self._rival.leave(self._fates(self._rival))
        return commands


class _BotDefender:
    def __init__(self, process: PilotProcess) -> None:
        self._process = process

    def command(self, view: View) -> Command:
        return self._process.command(defender_view(view))

    def choose(self, view: View, offers: tuple[str, ...]) -> str:
        return self._process.choose(defender_view(view), offers)
