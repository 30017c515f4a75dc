"""What a level and a difficulty settle before the first tick."""

import math

from orbital_defense.game import tuning
from orbital_defense.game.bodies import DEFENDER_ID, Body, Kind
from orbital_defense.game.clock import ticks
from orbital_defense.game.level import Level
from orbital_defense.game.schedule import wave_ticks
from orbital_defense.game.view import Conditions
from orbital_defense.orbit.earth import mean_motion, shadow_half_angle


def conditions_of(level: Level, difficulty: str) -> Conditions:
    altitude, ward = level.altitude_km * 1000, level.ward
    recharge = tuning.DIFFICULTIES[difficulty].recharge
    return Conditions(
        altitude_km=level.altitude_km,
        n=mean_motion(altitude),
        sun_at_start=math.radians(level.sun_deg),
        shadow_half_angle=round(shadow_half_angle(altitude), 9),
        duration_ticks=ticks(level.duration_s) if level.duration_s else None,
        wave_ticks=wave_ticks(level.waves) if level.waves else None,
        rings=level.rings_m,
        full_hull=(difficulty == "easy" and level.defender.easy_hull) or level.defender.hull,
        laser_range=tuning.LASER_RANGE if level.defender.laser else 0.0,
        shields=level.shields is not None,
        recharge_ticks=ticks(level.burst.recharge_s * recharge) if level.burst else 0,
        longest_chain=level.chain.longest if level.chain else 0,
        lapse_ticks=ticks(level.chain.lapse_s) if level.chain else 0,
        ward_hull=((difficulty == "easy" and ward.easy_hull) or ward.hull) if ward else 0,
    )


def defender_of(level: Level, difficulty: str) -> Body:
    given = level.defender
    return Body(
        DEFENDER_ID,
        Kind.DEFENDER,
        tuning.DEFENDER_RADIUS,
        max_accel=tuning.DEFENDER_ACCEL,
        tank=given.easy_fuel
        if difficulty == "easy" and given.easy_fuel is not None
        else given.fuel,
        burst=level.burst.delta_v if level.burst else 0.0,
    )
