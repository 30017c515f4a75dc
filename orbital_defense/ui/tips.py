"""What ended a run, and the one thing most worth trying next time."""

import tomllib
from functools import cache

import msgspec

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, Kind
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.tally import STATION, Summary
from orbital_defense.game.view import View
from orbital_defense.resources import shipped
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.trace import Trace


class Lore(msgspec.Struct):
    method: str
    tell: str
    counter: str
    law: str


@cache
def lore() -> dict[str, Lore]:
    text = (shipped("assets") / "field_guide.toml").read_text("utf-8")
    return msgspec.convert(tomllib.loads(text), dict[str, Lore])


def cause(view: View, trace: Trace) -> str:
    if view.outcome is Outcome.WON:
        lost = view.conditions.full_hull - view.hull
        return "You held out without a scratch." if not lost else "You held out to the end."
    if view.outcome is Outcome.STRANDED:
        far = view.fuel[DEFENDER_ID] > 0
        return "You strayed too far, and lost the link." if far else "Your tank ran dry."
    striker = trace.last_striker
    if striker and striker.kind is Kind.ATTACKER:
        return f"A {tuning.breed(striker.law).name} landed the last hit."
    return "A drifting wreck hit you." if striker and striker.law else "Debris hit you."


def tip(view: View, summary: Summary, trace: Trace, controls: Controls) -> str:
    name, counts, striker = controls.name, summary.counts, trace.last_striker
    armed = bool(view.conditions.laser_range)
    if view.outcome is Outcome.STRANDED and view.fuel[DEFENDER_ID]:
        km = tuning.LINK_RANGE / 1000
        return f"Hold {name('guide')} to fly back to the slot. The link fades beyond {km:g} km."
    if view.outcome is not Outcome.WON and not view.fuel[DEFENDER_ID]:
        return f"Burn in short taps and coast. {name('plan')} flies you home on far less fuel."
    if view.outcome is Outcome.DESTROYED and striker:
        if armed and not (summary.kills or counts.get(Happening.SHOT)):
            return f"Hold {name('lock')} to lock the laser on whatever will hit you first."
        if armed and trace.battery_at_hit < tuning.RESTART_CHARGE:
            return "Your battery was flat. Dodge the rocks, and keep the laser for attackers."
        if striker.kind is Kind.ATTACKER and striker.law in lore():
            return lore()[striker.law].counter
        return "A red path with HIT on it will strike you. One early tap sideways is enough."
    if summary.points.get(STATION, 0) < 2.2 * summary.ticks:
        return f"The inner ring pays triple. Hold {name('guide')} to get back in after a dodge."
    if summary.hits:
        return f"Each point of hull left at the end is worth {tuning.HULL_BONUS}."
    if counts.get(Happening.REFUEL):
        return f"Brake just before a depot: a soft dock is worth {tuning.DOCK_BONUS}."
    return f"Put a rock between you and an attacker: a lure is worth {tuning.LURE_BONUS}."
