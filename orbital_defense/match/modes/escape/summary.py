"""How a chase went, for the terminal."""

from orbital_defense.game.escape.chase import Chase, Place


def chase_rows(chase: Chase) -> list[tuple[str, str]]:
    rows = [("orbit", _orbit(chase.target))]
    for name, route in (("defender", chase.evader), ("pursuer", chase.pursuer)):
        rest = f"{route.left:.2f} left" if route.left >= 0 else f"{-route.left:.3g} short"
        rows.append((name, f"needs {route.cost:.2f} of {route.tank:.2f} m/s: {rest}"))
    best = f"{'escape' if chase.best_escapes else 'arrival'}, {_orbit(chase.best)}"
    return [
        *rows,
        ("chase", "escaped" if chase.escaped else "followed, and fought"),
        ("merit", f"{chase.merit:.1%} of the best {best}"),
    ]


def chase_keys(chase: Chase) -> dict[str, object]:
    keys = {
        "escaped": chase.escaped,
        "orbit": chase.target._asdict(),
        "cost": chase.evader.cost,
        "fuel_left": chase.evader.left,
        "pursuer_cost": chase.pursuer.cost,
        "pursuer_fuel_left": chase.pursuer.left,
        "best_orbit": chase.best._asdict(),
        "merit": chase.merit,
    }
    return {"escape": keys}


def _orbit(place: Place) -> str:
    return f"{place.low_km:.1f} by {place.high_km:.1f} km at {place.tilt_deg:.3f}°"
