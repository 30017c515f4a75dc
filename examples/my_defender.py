import numpy as np

from orbital_defense.arena import Command, DefenderView


class Sentry:
    """Holds the slot, shoots the nearest attacker, and sidesteps rocks."""

    def command(self, view: DefenderView) -> Command:
        me, slot = view.me, view.slot
        thrust = 0.005 * (slot.position - me.position) + 2 * (slot.velocity - me.velocity)
        for rock in view.debris[:3]:
            offset, drift = rock.position - me.position, rock.velocity - me.velocity
            when = np.clip(-(offset @ drift) / (drift @ drift + 1e-9), 0, 250)
            miss = offset + when * drift
            if np.hypot(*miss) < rock.radius + me.radius + 25:
                thrust = -miss
        for foe in view.attackers[:1]:
            aim = foe.position - me.position
            if np.hypot(*aim) < view.laser_range:
                return Command(tuple(thrust), aim=tuple(aim))
        return Command(tuple(thrust))
