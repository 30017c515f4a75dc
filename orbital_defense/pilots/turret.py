"""The turret: a defender that does not fly. It is there to show that the game cannot be won so.

It holds the slot, and aims perfectly at whatever it can hurt that will strike soonest.
"""

from orbital_defense.game.command import Command, Vector
from orbital_defense.game.view import View
from orbital_defense.pilots.guide import way_home
from orbital_defense.pilots.perception import Seen, look

_ROCK_RANGE, _ROCK_GAP = 260.0, 40.0  # m; it saves its battery for rocks this near and this close
_AHEAD_ORBIT_S = 1000.0


class Turret:
    def command(self, view: View) -> Command:
        thrust = way_home(view)
        return Command((thrust.real, thrust.imag), perfect_aim(view))


def perfect_aim(view: View) -> Vector | None:
    sight = look(view)
    marks = [seen for seen in sight.attackers if seen.body.id not in view.defender.shielded]
    marks += filter(_is_coming, sight.debris)
    marks = [seen for seen in marks if 0 < seen.distance < view.defender.craft.laser_range]
    mark = min(marks, key=lambda seen: seen.distance / max(seen.closing, 0.5), default=None)
    return (mark.position.real, mark.position.imag) if mark else None


def _is_coming(rock: Seen) -> bool:
    if rock.distance > _ROCK_RANGE or rock.closing <= 0:
        return False
    return abs(rock.passing(_AHEAD_ORBIT_S)) < rock.body.radius + _ROCK_GAP
