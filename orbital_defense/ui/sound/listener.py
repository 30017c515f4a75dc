"""What a match sounds like from the defender's seat. This knows names of sounds, and no device."""

import math
from collections.abc import Mapping
from typing import ClassVar, NamedTuple

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S, ticks
from orbital_defense.game.events import Event, Happening, Outcome
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.pilots.prompts import Move, prompts
from orbital_defense.ui.draw.fight.prediction import SPARE_TURN, TURNS
from orbital_defense.ui.draw.rule_parts import RulePart
from orbital_defense.ui.sound.recipes import sounds_of
from orbital_defense.ui.sound.threat import HORIZON_PLAY_S, ComingHit, danger, soonest

CALM: Mapping[str, float] = {"calm": 1.0}
UNDER_AMBIENCE = 0.8  # the music makes room for it

_LOOK_TICKS = 15  # between searches for threats, unless something happens
_HALF_GAIN_RANGE = 900.0  # m
_QUIETEST = 0.25
_CALL_GAIN = 0.8  # an attacker is announced far away, and must be heard all the same
_PAN_RANGE = 600.0  # m
_WIDEST = 0.8  # a sound in one ear alone is tiring
_WARNING_GAP_PLAY_S = (0.09, 0.6)  # at impact, and at the horizon
_LINK_GAP_PLAY_S = (0.6, 2.0)  # with none left, and when it is whole
_LOW_FUEL = (0.25, 0.1)  # shares of the tank
_DANGER_FADE_PLAY_S = 7.0  # so that the music does not stop and start between attackers
_PROMPTS = {Move.BURST: "burst_now", Move.CHARGE: "charge", Move.FEINT: "feint"}
_SWATTED = Happening.KILL, Happening.LURE, Happening.RUN_DRY
_PROMPT_TICKS = 2  # between looks at them
_AGAIN_TICKS = ticks(0.5)  # a prompt that comes back sooner is the same one
_HIGHEST_LINK = 8  # a longer chain has no higher note


class Noise(NamedTuple):
    name: str
    gain: float = 1.0
    pan: float = 0.0  # -1 is left


class Soundtrack(RulePart):
    """What a rule adds to the sound of a match."""

    carries: ClassVar[tuple[Happening, ...]] = ()  # heard at full gain from any distance

    def music(self, view: View) -> Mapping[str, float] | None:
        """The level of each loop, in place of the usual music."""
        return None

    def under(self, view: View, event: Event) -> str | None:
        """A sound to play with the event's own."""
        return None


class Listener:
    def __init__(self) -> None:
        self.levels = CALM  # of the loops, by name
        self._before: View | None = None
        self._tracks: list[Soundtrack] = []  # the highest rank first
        self._minds: dict[int, Mind] = {}
        self._threat: ComingHit | None = None
        self._looked_tick = 0
        self._stirred = False  # by an event, since the last look
        self._danger = 0.0
        self._music = CALM
        self._warned_tick = self._link_tick = -math.inf
        self._prompted: dict[tuple[int, Move], int] = {}  # the last tick of each, by attacker's id

    def hear(self, view: View, minds: Mapping[int, Mind]) -> list[Noise]:
        """The noises that start on this tick."""
        before = self._before
        if before is None or view.tick != before.tick + 1:  # a new match, or a jump in a replay
            before, self._minds, self._looked_tick = view, {}, view.tick - _LOOK_TICKS
            self._warned_tick = self._link_tick = -math.inf
            self._prompted = {}
            self._tracks = [track() for track in reversed(Soundtrack.in_force(view))]
        self._before = view
        noises = [_of_event(event, view, self._tracks) for event in view.events]
        for event in view.events:
            names = filter(None, (track.under(view, event) for track in self._tracks))
            noises += [_placed(name, view, *event.state[:2]) for name in names]
        if view.outcome:
            self.levels, self._danger, self._music = CALM, 0.0, CALM
            return noises[::-1]  # the ending first, or a last hit could leave it no room

        self._stirred = self._stirred or bool(view.events)
        urgent = not all(event.body.swarm or event.body.terrain for event in view.events)
        spare = self._stirred and view.tick % TURNS == SPARE_TURN  # a crowd's events are many
        if urgent or spare or view.tick - self._looked_tick >= _LOOK_TICKS:
            self._look(view)
        self.levels = {**self._music, **_drones(view)}
        if view.own_body.burst and view.tick % _PROMPT_TICKS == 0:
            noises = self._prompts(view, minds) + noises
        noises += self._warning(view) + self._gauges(before, view)
        if minds != self._minds:
            noises += _tells(view, self._minds, minds)
            self._minds = dict(minds)
        return noises

    def _look(self, view: View) -> None:
        self._threat = soonest(view)
        faded = self._danger - (view.tick - self._looked_tick) / ticks(_DANGER_FADE_PLAY_S)
        self._looked_tick, self._stirred = view.tick, False
        level = self._danger = max(danger(view, self._threat), faded)
        for track in self._tracks:
            if music := track.music(view):
                self._music = _with_ambience(music, view)
                return
        usual = {
            "calm": 1 - 0.45 * level,
            "pulse": min(1.0, level / 0.45),
            "chase": min(1.0, max(0.0, (level - 0.5) / 0.4)),
        }
        self._music = _with_ambience(usual, view)

    def _prompts(self, view: View, minds: Mapping[int, Mind]) -> list[Noise]:
        noises, now = [], view.tick
        recent = {key: tick for key, tick in self._prompted.items() if now - tick < _AGAIN_TICKS}
        for _, row, move in prompts(view, minds):
            key = view.roster.bodies[row].id, move
            if move in _PROMPTS and key not in recent:
                along = float(view.states[row, 1] - view.own_state[1])
                noises.append(Noise(_PROMPTS[move], 1.0, _pan(along)))
            if move is Move.BURST:  # the warning's pips hold off, so that the cue stands alone
                self._warned_tick = now
            recent[key] = now
        self._prompted = recent
        return noises

    def _warning(self, view: View) -> list[Noise]:
        if self._threat is None:
            return []
        since_play_s = (view.tick - self._looked_tick) / TICKS_PER_PLAY_S
        left = max(0.0, self._threat.play_s - since_play_s) / HORIZON_PLAY_S
        if view.tick - self._warned_tick < _gap_ticks(_WARNING_GAP_PLAY_S, left):
            return []
        self._warned_tick = view.tick
        name = "impact_far" if left > 1 / 3 else "impact_near"
        return [Noise(name, 1 - 0.55 * left, _pan(self._threat.along))]

    def _gauges(self, before: View, view: View) -> list[Noise]:
        noises = []
        had, has = before.own_fuel, view.own_fuel
        if has < had and any(has <= share * view.own_body.tank < had for share in _LOW_FUEL):
            noises.append(Noise("low_fuel"))
        if before.defender.recharge_ticks and view.burst_ready:
            noises.append(Noise("burst_ready"))
        link = view.defender.link
        due = view.tick - self._link_tick >= _gap_ticks(_LINK_GAP_PLAY_S, link)
        if link < before.defender.link and due:
            self._link_tick = view.tick
            noises.append(Noise("link", 1 - 0.4 * link))
        return noises


def _with_ambience(music: Mapping[str, float], view: View) -> Mapping[str, float]:
    body = view.conditions.body
    if not sounds_of(body).ambience:
        return music
    return {name: level * UNDER_AMBIENCE for name, level in music.items()} | {
        f"ambience_{body}": 1.0
    }


def _of_event(event: Event, view: View, tracks: list[Soundtrack]) -> Noise:
    name: str = event.what.value
    if event.what is Happening.END:
        return Noise("won" if view.outcome is Outcome.WON else f"lost_{view.outcome}")
    if event.what is Happening.WARNING:
        return _placed(_call(event.body.law), view, *event.state[:2])._replace(gain=_CALL_GAIN)
    if any(event.what in track.carries for track in tracks):
        return _placed(name, view, *event.state[:2])._replace(gain=1.0)
    if event.body.swarm and event.what in _SWATTED:
        name = "swat"
    elif event.what is Happening.ARRIVAL and event.body.kind is not Kind.ATTACKER:
        name = "small_depot" if event.body.kind is Kind.DEPOT and event.body.ration else "supply"
    elif event.what is Happening.BURST and event.body.kind is not Kind.DEFENDER:
        name = "burst_copied"
    elif event.what is Happening.REFUEL and view.defender.chain > 1:
        name = f"chain_{min(view.defender.chain, _HIGHEST_LINK)}"
    elif name in sounds_of(view.conditions.body).effects:
        name = f"{name}_{view.conditions.body}"
    return _placed(name, view, *event.state[:2])


def _tells(view: View, before: Mapping[int, Mind], minds: Mapping[int, Mind]) -> list[Noise]:
    noises = []
    for key, mind in minds.items():
        was, row = before.get(key), view.roster.row.get(key)
        if was is None or row is None:
            continue
        if mind.law != was.law:
            names = ["change_law", _call(mind.law)]
        elif mind.law == "hybrid" and mind.striking and not was.striking:
            names = ["flare"]
        elif mind.ping_play_s and was.ping_play_s and mind.ping_play_s > was.ping_play_s:
            names = ["ping"]
        else:
            continue
        first, *under = (_placed(name, view, *view.states[row, :2].tolist()) for name in names)
        noises += [first, *(noise._replace(gain=noise.gain / 2) for noise in under)]
    return noises


def _drones(view: View) -> dict[str, float]:
    up, along, _ = view.accels[view.seat].tolist()
    thrust = min(1.0, math.hypot(up, along) / tuning.DEFENDER_ACCEL)
    levels = {"thrust": math.sqrt(thrust), "roar": thrust * thrust}
    if view.defender.beam and view.defender.beam.target in view.defender.shielded:
        levels["laser_splashing"] = 1.0
    elif view.defender.beam:
        levels["laser" if view.defender.beam.target is None else "laser_burning"] = 1.0
    return levels


def _call(law: str) -> str:
    return f"call_{law if law in tuning.BREEDS else tuning.RIVAL}"


def _placed(name: str, view: View, x: float, y: float) -> Noise:
    up, along = view.own_state[:2].tolist()
    gain = 1 / (1 + math.hypot(x - up, y - along) / _HALF_GAIN_RANGE)
    return Noise(name, max(gain, _QUIETEST), _pan(y - along))


def _pan(along: float) -> float:
    """Along-track is to the right of the screen."""
    return _WIDEST * math.tanh(along / _PAN_RANGE)


def _gap_ticks(gaps_play_s: tuple[float, float], share: float) -> float:
    shortest, longest = gaps_play_s
    return (shortest + (longest - shortest) * share) * TICKS_PER_PLAY_S
