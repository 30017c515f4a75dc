import numpy as np

from orbital_defense.arena import Command, DefenderView


class Sentry:
    """Holds the slot, sidesteps rocks, and bursts past an attacker to shoot its back."""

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
            distance = np.hypot(*aim)
            closing = -aim @ (foe.velocity - me.velocity) / distance
            if foe.shielded and distance < 100 * closing:  # half a second of play to go
                return Command(burst=view.burst_ready)
            if not foe.shielded and distance < view.laser_range:
                return Command(tuple(thrust), aim=tuple(aim))
        return Command(tuple(thrust))
