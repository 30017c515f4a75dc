"""What ended a run, and the one thing most worth trying next time."""

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.clock import TICKS_PER_PLAY_S
from orbital_defense.game.events import Happening, Outcome
from orbital_defense.game.tally import STATION, Summary
from orbital_defense.game.view import View
from orbital_defense.store.attacker_assets import lore
from orbital_defense.ui.input.controls import Controls
from orbital_defense.ui.play.trace import Trace


def cause(view: View, trace: Trace) -> str:
    for story in trace.stories:
        if words := story.cause(view):
            return words
    if view.outcome is Outcome.WON:
        lost = view.defender.craft.full_hull - view.defender.hull
        return "You held out without a scratch." if not lost else "You held out to the end."
    if view.outcome is Outcome.STRANDED:
        far = view.own_fuel > 0
        return "You strayed too far, and lost the link." if far else "Your tank ran dry."
    striker = trace.last_striker
    if striker and striker.kind is Kind.ATTACKER:
        return f"A {tuning.breed(striker.law).name} landed the last hit."
    return "A drifting wreck hit you." if striker and striker.law else "Debris hit you."


def tip(view: View, summary: Summary, trace: Trace, controls: Controls) -> str:
    for story in trace.stories:
        if words := story.tip(view, summary, controls):
            return words
    name, counts, striker = controls.name, summary.counts, trace.last_striker
    armed = bool(view.defender.craft.laser_range)
    if view.outcome is Outcome.STRANDED and view.own_fuel:
        km = tuning.LINK_RANGE / 1000
        return f"Hold {name('guide')} to fly back to the slot. The link fades beyond {km:g} km."
    if view.outcome is not Outcome.WON and not view.own_fuel:
        if view.defender.craft.longest_chain:
            return "Each depot gives fuel. Burn once along the green arrow, and coast to the mark."
        return f"Burn in short taps and coast. {name('plan')} flies you home on far less fuel."
    if view.outcome is Outcome.DESTROYED and striker:
        if view.conditions.shields and striker.kind is Kind.ATTACKER:
            if view.own_body.burst and not summary.bursts and striker.law == "gutman":
                return f"Press {name('burst')} as the ring closes on you. Thrust will not do."
            return _past_a_shield(view, striker)
        if armed and not (summary.kills or counts.get(Happening.SHOT)):
            return f"Hold {name('lock')} to lock the laser on whatever will hit you first."
        if armed and trace.battery_at_hit < tuning.RESTART_CHARGE:
            return "Your battery was flat. Dodge the rocks, and keep the laser for attackers."
        if striker.kind is Kind.ATTACKER and striker.law in lore():
            return lore()[striker.law].unshielded
        return "A red path with HIT on it will strike you. One early tap sideways is enough."
    return _for_a_higher_score(view, summary, trace, controls)


def _past_a_shield(view: View, striker: Body) -> str:
    if not view.defender.craft.laser_range:
        if view.own_body.burst and not striker.burst:
            return "Burst as the ring closes on you, half a second before impact."
        return "With no laser, put a rock between you and an attacker, or make it run dry."
    if not view.own_body.burst or striker.law not in lore():
        return "The laser bites only from behind, or while an attacker brakes. Dodge, then fire."
    if tuning.breed(striker.law).copies and not striker.burst:
        return "Burst as the ring closes, half a second before impact. Then shoot it in the back."
    return lore()[striker.law].counter


def _for_a_higher_score(view: View, summary: Summary, trace: Trace, controls: Controls) -> str:
    conditions, guide = view.conditions, controls.name("guide")
    rings, longest = len(conditions.rings), view.defender.craft.longest_chain
    rate = summary.points.get(STATION, 0) / max(summary.ticks, 1)
    if summary.best_chain < longest:
        return f"Each depot adds a link, up to ×{longest}. Burn for the bright mark, then coast."
    if longest and rate < 0.6 * longest * rings:
        lapse_play_s = view.defender.craft.lapse_ticks / TICKS_PER_PLAY_S
        return f"The chain pays only inside the ring, and needs a depot every {lapse_play_s:g} s."
    if not longest and rate < 2.2 / 3 * rings:
        pays = {1: "Only the ring pays", 3: "The inner ring pays triple"}
        pay = pays.get(rings, "The inner ring pays most")
        return f"{pay}. Hold {guide} to get back in after a dodge."
    if summary.hits:
        return f"Each point of hull left at the end is worth {tuning.HULL_BONUS}."
    if view.own_body.burst:
        return (
            f"Burst no sooner than the ring closes: a late dodge pays up to {tuning.DODGE_BONUS}."
        )
    if summary.counts.get(Happening.REFUEL) and not trace.rationed:
        return f"Brake just before a depot: a soft dock is worth up to {tuning.DOCK_BONUS}."
    return f"Put a rock between you and an attacker: a lure is worth up to {tuning.LURE_BONUS}."
