"""One device for one player, when two share the screen: half of the keyboard, or a pad."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence

from orbital_defense.game.command import Vector
from orbital_defense.store.settings import SIGNALS
from orbital_defense.ui.input.controls import Controls, Hands
from orbital_defense.ui.input.signals import Nav, Press, label

_WAYS = "up", "left", "down", "right"
_HALVES: dict[str, dict[str, list[str]]] = SIGNALS["halves"]


class SeatDevice(Hands):
    id: str | int  # a half's side, or a pad's instance id
    title: str

    def __init__(self, controls: Controls) -> None:
        super().__init__()
        self._controls = controls

    @property
    def present(self) -> bool:
        return True

    @abstractmethod
    def joins_by(self, press: Press) -> bool:
        """Says whether a press is of this device's buttons. Directions are left for menus."""


class KeyboardHalf(SeatDevice):
    def __init__(self, controls: Controls, side: str) -> None:
        super().__init__(controls)
        self.id, self.title = side, f"{side.title()} keys"
        self._bindings = _HALVES[side]

    def bindings(self) -> Mapping[str, Sequence[str]]:
        return self._bindings

    def held(self) -> set[str]:
        return self._controls.held()

    def name(self, action: str) -> str:
        actions = _WAYS if action == "thrust" else [action]
        return " ".join(label(self._bindings[each][0]) for each in actions)

    def owns(self, press: Press) -> bool:
        return self.action_of(press.signal) is not None

    def joins_by(self, press: Press) -> bool:
        return self.action_of(press.signal) not in (None, *_WAYS)


class OnePad(SeatDevice):
    """A seat's pad keeps the player's own bindings for pads."""

    def __init__(self, controls: Controls, instance: int) -> None:
        super().__init__(controls)
        self.id = self._instance = instance
        self.title = controls.pads.name_of(instance) or "Pad"

    @property
    def present(self) -> bool:
        return self._controls.pads.name_of(self._instance) is not None

    def bindings(self) -> Mapping[str, Sequence[str]]:
        return self._controls.bindings()

    def held(self) -> set[str]:
        return self._controls.pads.held(self._instance)

    def stick(self, *, aiming: bool = False) -> Vector:
        return self._controls.stick(aiming=aiming, pad=self._instance)

    def rumble(self, strength: float, wall_s: float) -> None:
        if self._controls.settings.rumble:
            self._controls.pads.rumble(strength, wall_s, self._instance)

    def name(self, action: str) -> str:
        return self._controls.name(action, "pad")

    def owns(self, press: Press) -> bool:
        return press.pad == self._instance

    def joins_by(self, press: Press) -> bool:
        return self.owns(press) and press.nav in (None, Nav.SELECT)


def halves(controls: Controls) -> list[SeatDevice]:
    return [KeyboardHalf(controls, side) for side in _HALVES]


def newcomer(controls: Controls, press: Press, taken: Sequence[Hands]) -> SeatDevice | None:
    """Returns the device that asks to join by this press, unless someone has it already."""
    if press.repeat or any(hands.owns(press) for hands in taken):
        return None
    devices = halves(controls) if press.pad is None else [OnePad(controls, press.pad)]
    return next((device for device in devices if device.joins_by(press)), None)
