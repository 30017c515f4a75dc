"""Which upgrades are at work in a tick, so that their icons can light up."""

from orbital_defense.game import tuning
from orbital_defense.game.bodies import Kind
from orbital_defense.game.events import Event, Happening
from orbital_defense.game.view import View

# By what happened, and to which kind of body.
_SET_OFF = {
    (Happening.BURST, Kind.DEFENDER): ("twin", "mines", "pulse", "ram", "flash"),
    (Happening.KILL, Kind.ATTACKER): ("cookoff", "siphon"),
    (Happening.DODGE, Kind.ATTACKER): ("matador",),
    (Happening.REFUEL, Kind.DEPOT): ("seeder", "decoy", "scoop", "tank"),
    (Happening.LAUNCH, Kind.SLUG): ("slug",),
    (Happening.POP, Kind.DECOY): ("trap",),
    (Happening.BLAST, Kind.MINE): ("fuse",),
    (Happening.BLAST, Kind.SLUG): ("fuse",),
    (Happening.REPAIR, Kind.DEFENDER): ("patch",),
    (Happening.BARRIER, Kind.DEFENDER): ("aegis",),
}


def salvaged(view: View, event: Event) -> bool:
    """Whether Salvage, if it is held, has made a depot of this wreck."""
    counted_out = event.what is Happening.KILL and not view.defender.kit.get("salvage_parts")
    return counted_out or event.what is Happening.SHOT


def at_work(view: View) -> list[str]:
    """Only those that are held."""
    names = [fork.upgrade for fork in view.defender.forks]
    for event in view.events:
        names += _SET_OFF.get((event.what, event.body.kind), ())
        names += ["salvage"] * salvaged(view, event)
    if (beam := view.defender.beam) and beam.target is not None:
        names += ["overcharge"] * (view.defender.chain > 1) + ["drill"] * (
            beam.target in view.defender.shielded
        )
        names += ["lens"] * (abs(complex(*beam.reach)) > tuning.LASER_RANGE)
    if view.seat in view.bursts:
        laws = (view.roster.bodies[row].law for row in view.roster.attackers)
        names += ["jammer"] * any(tuning.breed(law).copies for law in laws)
    return [name for name in names if view.holds(name)]
