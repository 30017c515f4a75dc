"""A world with pilots in its attackers and tankers. The window and `sim` both run this."""

from collections.abc import Callable, Mapping
from types import MappingProxyType

from orbital_defense.game import tuning
from orbital_defense.game.command import COAST, Command, rounded
from orbital_defense.game.events import Outcome
from orbital_defense.game.level import Setup
from orbital_defense.game.tally import Summary
from orbital_defense.game.view import View
from orbital_defense.game.world import World
from orbital_defense.pilots.appointment import Tanker
from orbital_defense.pilots.hunter import Matchup, Mind
from orbital_defense.pilots.hunter_pilot import HunterPilot
from orbital_defense.pilots.pilot import Guest, Pilot, Visit, choice
from orbital_defense.pilots.registry import defender_named, hunter_for
from orbital_defense.pilots.solvers import Solver
from orbital_defense.pilots.swarm_pilot import SwarmPilot


class Match:
    """A match asks each craft's `Pilot` for a command, unless the caller gives one.

    `rival` flies the attackers whose law is `tuning.RIVAL`. Without one, as when a replay is taken
    over, a Warden's pilot stands in. When a guest fails, `step` and `play` raise its `Forfeit` and
    leave `view` as it was. Guests hear the outcome at `close`, and `reuse` is passed on to them.
    """

    def __init__(self, setup: Setup, rival: Guest | None = None, reuse: bool = False) -> None:
        self.world = World(setup)
        self.first_tick = 0
        self.commands: dict[int, Command] = {}  # of the last tick, as they ran
        self._partners: dict[int, Pilot] = {}  # by seat
        self._hunters: dict[int, HunterPilot] = {}  # by id: those that steered in the last tick
        self._swarms = SwarmPilot()
        self._steered = self.world.view
        self._pick: str | None = None
        self._reuse = reuse
        self._rival = rival.join(setup.seed, reuse) if rival else None
        self._visits: list[Visit] = [self._rival] if self._rival else []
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
        self._prepare(self.world.mean_motion_after(offer), offer)

    def _prepare(self, n: float, pick: str | None) -> None:
        """A pilot's tables are cached, so building one of each now keeps that work out of play."""
        airframes = sorted(self.world.airframes(pick))
        self.foes = list(dict.fromkeys(Matchup(n, frame.accel) for frame in airframes))
        for law, accel, burst in airframes:
            if not (self._rival and law == tuning.RIVAL):
                hunter_for(law, Matchup(n, accel, burst=burst))
        Tanker(Matchup(n, tuning.TANKER_ACCEL))

    @property
    def view(self) -> View:
        return self.world.view

    def defender(self, pilot: str | Guest, solver: Solver | None = None, seat: int = 0) -> Pilot:
        """The built-in pilot of this name, or a guest's, ready for this seat of this match."""
        seed = self.world.setup.seed + seat  # so that two of a kind do not make the same mistakes
        if isinstance(pilot, str):
            return defender_named(pilot, self.world.conditions.n, seed, self.foes, solver)
        self._visits.append(pilot.join(seed, self._reuse))
        return self._visits[-1].pilot(seat)

    def seat(self, seat: int, pilot: Pilot) -> None:
        """Let this pilot fly a defender other than the first. One that has no pilot coasts."""
        if not 0 < seat < len(self.view.defenders):
            raise ValueError(f"this match has no seat {seat} for a partner")
        self._partners[seat] = pilot

    def close(self, outcome: str | None = None) -> None:
        """Guests are told this `outcome`, or else the match's."""
        for visit in self._visits:
            visit.close(self.view, outcome or str(self.view.outcome or Outcome.STOPPED))

    def step(self, command: Command, others: Mapping[int, Command] = MappingProxyType({})) -> View:
        """`command` is the first defender's. `others` holds, by id, those of any partners and
        attackers that the caller flies itself."""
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
        defender: Pilot,
        most_ticks: int | None = None,
        after_tick: Callable[["Match"], None] | None = None,
        opponent: Pilot | None = None,
    ) -> Summary:
        """`defender` flies the first seat, and takes the picks."""
        view = self.view
        while not view.outcome and (most_ticks is None or view.tick < most_ticks):
            if view.offers and self._pick is None:
                self.pick(choice(defender, view))
            view = self.step(defender.command(view), attack_by(opponent, view) if opponent else {})
            if after_tick:
                after_tick(self)
        return self.world.summary()

    def minds(self) -> dict[int, Mind]:
        """What each attacker but a swarm's was thinking when it last steered, by id."""
        view, minds = self._steered, {}
        for row in view.roster.solo:
            body = view.roster.bodies[row]
            hunter = self._hunters.get(body.id)
            minds[body.id] = (hunter and hunter.mind(view)) or Mind(body.law)
        return minds

    def _steer(self, others: Mapping[int, Command]) -> dict[int, Command]:
        """The commands of every craft but the first defender."""
        view = self._steered = self.view
        seats, commands = len(self.world.setup.craft), {}
        for seat in range(1, seats):
            partner = None if seat in others else self._partners.get(seat)
            given = partner.command(view.seen_from(seat)) if partner else others.get(seat, COAST)
            commands[seat] = rounded(given)
        last, self._hunters = self._hunters, {}
        if view.roster.swarm:
            commands |= self._swarms.commands(view)
        for row in view.roster.powered if others else view.roster.piloted:
            body = view.roster.bodies[row]
            if row < seats or (body.swarm and body.id not in others):
                continue
            order = others.get(body.id)
            if order is None and self._rival and body.law == tuning.RIVAL:
                order = self._rival.pilot(body.id).command(view)
            if order is None:
                hunter = self._hunters[body.id] = last.get(body.id) or HunterPilot(body.id)
                commands[body.id] = hunter.command(view)
            else:  # an attacker has no laser, and may have no burst
                burst = bool(order.burst and body.burst)
                commands[body.id] = rounded(Command(order.thrust, burst=burst))
        if self._rival:
            self._rival.watch(view)
        return commands


def attack_by(opponent: Pilot, view: View) -> dict[int, Command]:
    """An opponent's command, for the attacker that is in flight, as `Match.step` takes it."""
    command = opponent.command(view)
    return {view.roster.bodies[row].id: command for row in view.roster.attackers[:1]}
