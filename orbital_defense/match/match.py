"""A world with pilots in its attackers and tankers. The window and `sim` both run this."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

import numpy as np

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.command import Command, in_steps, rounded
from orbital_defense.game.level import Setup
from orbital_defense.game.schedule import copied_burst, possible_attackers
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.game.world import World
from orbital_defense.match.bots.make_views import attacker_view, defender_view
from orbital_defense.match.bots.naming import Bot
from orbital_defense.match.bots.pilot_process import PilotProcess
from orbital_defense.pilots.appointment import Tanker
from orbital_defense.pilots.defender import Defender
from orbital_defense.pilots.hunter import Hunter, Matchup, Mind
from orbital_defense.pilots.registry import defender_named, hunter_for
from orbital_defense.pilots.solvers import Solver


class Match:
    """`rival` flies the attackers of a setup whose law is `tuning.RIVAL`. Without one, as when a
    replay is taken over, a Warden's pilot stands in.

    `step` and `play` raise `Forfeit` when a user's pilot fails, and leave `view` as it was. They
    wait only so long for one. Its process ends at `close`, or when the match is collected.
    """

    def __init__(self, setup: Setup, rival: Bot | None = None) -> None:
        self.world = World(setup)
        self.commands: dict[int, Command] = {}  # of the last tick, as they ran
        self._hunters: dict[int, Hunter] = {}
        self._steered = self.world.view
        self._rival = PilotProcess(rival, setup.seed) if rival else None
        self._processes = [self._rival] if self._rival else []
        # A pilot's tables are cached, so building one of each now keeps that work out of play.
        n = self.world.conditions.n
        self.foes = []
        for law, accel in sorted(possible_attackers(setup)):
            self.foes.append(Matchup(n, accel))
            if not rival:
                hunter_for(law, Matchup(n, accel, burst=copied_burst(law, setup.level)))
        Tanker(Matchup(n, tuning.TANKER_ACCEL))

    @property
    def view(self) -> View:
        return self.world.view

    def defender(self, pilot: str | Bot, solver: Solver | None = None) -> Defender:
        """The built-in pilot of this name, or a user's, ready for this match."""
        seed = self.world.setup.seed
        if isinstance(pilot, str):
            return defender_named(pilot, self.world.conditions.n, seed, self.foes, solver)
        self._processes.append(PilotProcess(pilot, seed))
        return _BotDefender(self._processes[-1])

    def close(self) -> None:
        for process in self._processes:
            process.close()

    def step(self, command: Command, others: Mapping[int, Command] = MappingProxyType({})) -> View:
        """`others` holds, by id, the commands of attackers that the caller flies itself."""
        self.commands = {DEFENDER_ID: rounded(command), **self._steer(others)}
        return self.world.step(self.commands)

    def repeat(self, commands: Mapping[int, Command]) -> View:
        """Step with every craft's recorded command. The pilots look on, so that they can fly on."""
        self._steer({})
        self.commands = dict(commands)
        return self.world.step(self.commands)

    def play(
        self,
        defender: Defender,
        most_ticks: int | None = None,
        after_tick: Callable[["Match"], None] | None = None,
    ) -> Summary:
        view = self.view
        while not view.outcome and (most_ticks is None or view.tick < most_ticks):
            view = self.step(defender.command(view))
            if after_tick:
                after_tick(self)
        return self.world.summary()

    def minds(self) -> dict[int, Mind]:
        """What each attacker was thinking when it last steered, by id."""
        view = self._steered
        minds = {}
        for row in view.roster.attackers:
            body = view.roster.bodies[row]
            if body.id in self._hunters:
                age = view.tick - body.born_tick
                minds[body.id] = self._hunters[body.id].mind(age, view.states[row], view.states[0])
            else:
                minds[body.id] = Mind(body.law)
        return minds

    def _steer(self, others: Mapping[int, Command]) -> dict[int, Command]:
        view = self._steered = self.view
        hunters, commands = {}, {}
        for row in view.roster.powered[1:]:
            body = view.roster.bodies[row]
            if body.id in others:
                commands[body.id] = rounded(Command(others[body.id].thrust))
                continue
            if self._rival and body.law == tuning.RIVAL:
                commands[body.id] = Command(self._rival.command(attacker_view(view, row)).thrust)
                continue
            hunter = self._hunters.get(body.id)
            if hunter is None:
                matchup = Matchup(view.conditions.n, body.max_accel, burst=body.burst)
                tanker = body.kind is Kind.TANKER
                hunter = Tanker(matchup) if tanker else hunter_for(body.law, matchup)
            hunters[body.id] = hunter
            relative = (view.states[row] - view.states[DEFENDER_ID])[None]
            fuel = np.array([view.fuel[body.id]])
            ((up, along, _),) = hunter.steer(view.tick - body.born_tick, relative, fuel).tolist()
            thrust = in_steps(up / body.max_accel, along / body.max_accel)
            commands[body.id] = Command(thrust, None, False, hunter.bursts())
        self._hunters = hunters
        if self._rival:
            self._rival.keep(set(commands))
        return commands


class _BotDefender:
    def __init__(self, process: PilotProcess) -> None:
        self._process = process

    def command(self, view: View) -> Command:
        return self._process.command(defender_view(view))
