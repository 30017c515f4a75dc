"""Words beside each craft: its name, and what it is doing. They are an option in live play."""

import math
from collections.abc import Container

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Body, Kind
from orbital_defense.game.view import View
from orbital_defense.pilots.hunter import Mind
from orbital_defense.ui.draw.fight.markers import in_view, nearest_named
from orbital_defense.ui.draw.fight.moment import Moment, distance_text
from orbital_defense.ui.draw.labels import Labels
from orbital_defense.ui.draw.palette import FUEL


def add_captions(moment: Moment, labels: Labels, forcing: Container[int]) -> None:
    """`forcing` holds the ids of the attackers that can force a hit."""
    view, inside = moment.view, in_view(moment)
    for distance, row in nearest_named(moment):
        body, at = view.roster.bodies[row], moment.point(row)
        if not inside.collidepoint(at):
            continue
        name = moment.figure(body).name
        if body.kind is not Kind.ATTACKER:
            lines = [f"{name} {distance_text(distance)}"]
            labels.add(body.id, at, body.radius * moment.camera.scale + 6, lines, FUEL)
            continue
        mind = moment.minds.get(body.id)
        if view.conditions.shields or view.own_body.burst:
            lines = [name, *_short_tell(view, body, mind)]
        else:
            lines = [f"{name}  Δv {view.fuel[body.id]:.0f}", *_tell(body, mind)]
            lines += ["CAN FORCE A HIT" if body.id in forcing else "can be outrun"]
        clearance = moment.shield_size(body) + 10
        labels.add(body.id, at, clearance, lines, moment.colour(body), vital=True)


def _tell(body: Body, mind: Mind | None) -> list[str]:
    if mind is None:
        return []
    words = [f"as {tuning.breed(mind.law).name}"] if mind.law != body.law else []
    if mind.countdown_play_s is not None:
        what = "appointment" if mind.law == "nash" else "impact"
        words.append(f"{what} {mind.countdown_play_s:.1f} s")
    elif mind.law == "pd":
        words.append("braking" if mind.striking else "trailing")
    elif mind.law == "hybrid":
        words.append("striking" if mind.striking else "studying you")
    return [" · ".join(words)] if words else []


def _short_tell(view: View, body: Body, mind: Mind | None) -> list[str]:
    """The cue round the defender gives the time, so this gives only what the cue cannot."""
    defender = view.defender
    if body.id in defender.shielded and defender.beam and defender.beam.target == body.id:
        return ["shielded"]
    near = math.dist(*view.states[[view.seat, view.roster.row[body.id]], :2].tolist())
    if view.conditions.shields and body.id not in defender.shielded:
        return ["OPEN"] if near <= defender.craft.laser_range else []
    if mind is None:
        return []
    if mind.law == "hybrid":
        return ["striking" if mind.striking else "copies you" if body.burst else "studying you"]
    if mind.law != body.law:
        return [f"as {tuning.breed(mind.law).name}"]
    return ["will brake"] if mind.law == "pd" and not mind.striking else []
