"""The Escape mode is a chase across orbits, and then a fight if the pursuer can follow."""

from orbital_defense.errors import BadInput
from orbital_defense.game.escape.chase import Place
from orbital_defense.game.escape.rules import fight_after
from orbital_defense.game.level import Setup
from orbital_defense.game.tally import Summary
from orbital_defense.match.modes.escape.prologue import (
    chase_difference,
    chase_in,
    prologue_of,
    run_chase,
)
from orbital_defense.match.modes.escape.summary import chase_keys, chase_rows
from orbital_defense.match.modes.mode import Mode
from orbital_defense.store.replay.header import Prologue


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
        return EscapeMode(prologue_of(run_chase(setup, target)))

    def afresh(self, setup: Setup) -> Mode:
        if self._chase is None:
            return self
        chase = run_chase(setup, self._chase.target)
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
        return chase_difference(setup, self._chase) if self._chase else None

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
        return chase_rows(self._chase) if self._chase else []

    def summary_keys(self) -> dict[str, object]:
        return chase_keys(self._chase) if self._chase else {}


def _place(orbit: str, tilt_deg: float) -> Place:
    """The place that `--orbit` names. It has `tilt_deg` if the text gives no tilt."""
    try:
        numbers = [float(part) for part in orbit.split(",")]
    except ValueError:
        numbers = []
    if len(numbers) not in (2, 3):
        raise BadInput(f"--orbit must be LOW,HIGH or LOW,HIGH,TILT, such as 400,650, not {orbit!r}")
    return Place(*[*numbers, tilt_deg][:3])
