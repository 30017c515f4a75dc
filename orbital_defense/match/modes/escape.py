"""The Escape mode is a chase across orbits, and then a fight if the pursuer can follow.

The chase is the replay's prologue.
"""

import msgspec

from orbital_defense.errors import BadInput
from orbital_defense.game.escape.chase import Chase, Place
from orbital_defense.game.escape.rules import best_against, fight_after, points_for, resolve
from orbital_defense.game.escape.scenario import Scenario
from orbital_defense.game.level import Level, Setup
from orbital_defense.game.tally import Summary
from orbital_defense.match.modes.mode import Mode
from orbital_defense.store.replay.header import Prologue

_MODE = "escape"
_COST_ROUNDING = 1e-6  # m/s, km or degrees: sines differ in their last bits between machines
# A search for the best orbit may then settle on a neighbour.
_MERIT_ROUNDING = 1e-5  # half a point
_BEST_ROUNDING = 0.05  # km or degrees


class EscapeMode(Mode):
    not_a_bare_fight = (
        "is an escape scenario, which starts with choosing an orbit and may have no fight"
    )
    takes_a_choice = True

    def __init__(self, prologue: Prologue | None = None) -> None:
        super().__init__(prologue)
        self._chase = chase_in(prologue)

    def begin(self, setup: Setup, choice: str | None) -> Mode:
        table = setup.level.escape
        target = _place(choice, table.start.tilt_deg) if table and choice is not None else None
        chase = resolve(setup.level, setup.seed, target or choose_orbit(setup.level))
        return EscapeMode(prologue_of(chase))

    def afresh(self, setup: Setup) -> Mode:
        if self._chase is None:
            return self
        chase = resolve(setup.level, setup.seed, self._chase.target)
        if chase.escaped:
            raise BadInput("its orbit is a clean escape, so there is no fight")
        return EscapeMode(prologue_of(chase))

    def set_up(self, setup: Setup) -> Setup:
        if self._chase is None or setup.level.escape is None:
            raise BadInput("a chosen orbit and an escape scenario go together, and one is missing")
        return fight_after(setup, self._chase)

    @property
    def has_fight(self) -> bool:
        return not (self._chase and self._chase.escaped)

    @property
    def has_prologue(self) -> bool:
        return self._chase is not None

    def difference(self, setup: Setup) -> str | None:
        return _chase_difference(setup, self._chase) if self._chase else None

    def verdict(self, difference: str | None) -> str:
        if difference:
            return f"The chase does not follow from its scenario, in its {difference}."
        return "Verified: the costs, the escape and the score follow from the choice."

    def settle(self, fight: Summary) -> Summary:
        return self._chase.settle(fight) if self._chase else fight

    @property
    def prize(self) -> int | None:
        return self._chase.worth if self._chase else None

    def summary_rows(self) -> list[tuple[str, str]]:
        if not (chase := self._chase):
            return []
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

    def summary_keys(self) -> dict[str, object]:
        if not (chase := self._chase):
            return {}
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


def _place(orbit: str, tilt_deg: float) -> Place:
    """The place that `--orbit` names. It has `tilt_deg` if the text gives no tilt."""
    try:
        numbers = [float(part) for part in orbit.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) not in (2, 3):
        raise BadInput(f"--orbit must be LOW,HIGH or LOW,HIGH,TILT, such as 400,650, not {orbit!r}")
    return Place(*[*numbers, tilt_deg][:3])


def choose_orbit(level: Level) -> Place:
    """The strategist, the chase's built-in player, knows what the map shows but no hidden tank.

    It plans against the largest tank that the pursuer could have. It takes the cheapest orbit out
    of that tank's reach, and if there is none it arrives with the best share of the fuel.
    """
    return best_against(level, Scenario(level).most_pursuer_tank).place


def prologue_of(chase: Chase) -> Prologue:
    return Prologue.of(_MODE, chase)


def chase_in(prologue: Prologue | None) -> Chase | None:
    """The chase in an Escape prologue, or None. Raises `BadInput` if it cannot be read."""
    return prologue.read(Chase) if prologue and prologue.mode == _MODE else None


def _chase_difference(setup: Setup, stored: Chase) -> str | None:
    """The first thing in a stored chase that does not follow from its scenario and its orbit."""
    try:
        live = resolve(setup.scenario or setup.level, setup.seed, stored.target)
    except BadInput as error:
        return f"choice: {error}"
    for what, now, then in (
        ("defender's transfer", live.evader, stored.evader),
        ("pursuer's transfer", live.pursuer, stored.pursuer),
        ("pursuer's law", live.law, stored.law),
        ("map", live.window, stored.window),
    ):
        if not _near(msgspec.to_builtins(now), msgspec.to_builtins(then)):
            return what
    if live.escaped != stored.escaped:
        return "outcome"
    apart = max(abs(now - then) for now, then in zip(live.best, stored.best, strict=True))
    if apart > _BEST_ROUNDING or live.best_escapes != stored.best_escapes:
        return "best orbit"
    earned = stored.points == points_for(stored.merit, stored.escaped)
    return None if earned and abs(live.merit - stored.merit) <= _MERIT_ROUNDING else "score"


def _near(one: object, other: object) -> bool:
    if isinstance(one, dict) and isinstance(other, dict):
        return all(_near(one[key], other[key]) for key in one)
    if isinstance(one, list | tuple) and isinstance(other, list | tuple):
        return all(map(_near, one, other))
    if isinstance(one, float) and isinstance(other, float):
        return abs(one - other) <= _COST_ROUNDING
    return one == other


def _orbit(place: Place) -> str:
    return f"{place.low_km:.1f} by {place.high_km:.1f} km at {place.tilt_deg:.3f}°"
