"""Small escape scenarios."""

from orbital_defense.game.level import DefenderTable, EscapeTable, Level, Start

SHIPPED = [f"escape-{name}" for name in ("first", "circle", "air", "hidden", "tilt", "stand")]


def scenario(fuel=55.0, start=(450, 850, 28), pursuer=(340, 720, 28), pursuer_fuel=96.0, **keys):
    table = EscapeTable(
        Start(*map(float, start)), Start(*map(float, pursuer)), pursuer_fuel, **keys
    )
    defender = DefenderTable(fuel=fuel, laser=False)
    return Level(format=1, name="Chase", mode="escape", defender=defender, escape=table)
