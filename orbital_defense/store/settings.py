"""The player's settings, in a TOML file that is safe to edit by hand and is never lost.

A player may write a binding as a signal or a list of them, by their names or labels.
"""

import re
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Annotated, Literal, TypeAlias

import msgspec
from msgspec import Meta, Struct

from orbital_defense.errors import BadInput, spelling, suggestion
from orbital_defense.game.tuning import LawOrMixed
from orbital_defense.resources import asset
from orbital_defense.store.folders import config_folder, reason, set_aside, write_atomically
from orbital_defense.store.schema import build, read_toml

SIGNALS = asset("signals")
LABELS: dict[str, str] = SIGNALS["labels"]
UNSAID = "?"  # the pad's signal, in a binding that names only keys

# Those that have only a number. Mouse buttons 4 and 5 are the wheel.
_NUMBERED = re.compile(
    r"key:#-?\d{1,10}|mouse:(?![45]$)[1-9]\d{0,2}|pad:(button_\d{1,3}|axis_\d{1,3}[-+])"
)
_SHAPE = 'up to two keys or mouse buttons and a pad\'s button, as in ["key:i", "mouse:3", "pad:x"]'


def read_binding(written: object) -> list[str]:
    """The binding's three signals. An error's message says what was expected."""
    names = [written] if isinstance(written, str) else written
    if not isinstance(names, list) or len(names) > 3 or not all(isinstance(x, str) for x in names):
        raise BadInput(_SHAPE)
    signals = [_signal(name, "pad" if place == 2 else "key") for place, name in enumerate(names)]
    if len(signals) == 3:
        return signals
    keys = [signal for signal in signals if not signal.startswith("pad:")]
    buttons = [signal for signal in signals if signal not in keys]
    if len(buttons) > 1:
        raise BadInput(_SHAPE)
    return [*[*keys, "", ""][:2], *(buttons or [UNSAID if any(keys) else ""])]


def _signal(name: str, usual_device: str) -> str:
    known, spelt = _spellings(), spelling(name)
    for device in ("", f"{usual_device}:", "key:", "mouse:", "pad:"):
        if device + spelt in known:
            return known[device + spelt]
    numbered = re.sub(r"^mouse:?", "mouse:", spelt)
    numbered = re.sub(r"^(?:pad:)?(button|axis)", r"pad:\1_", numbered)
    if _NUMBERED.fullmatch(numbered):
        return numbered
    if numbered in ("mouse:4", "mouse:5"):
        raise BadInput("a button other than 4 and 5, which are the wheel")
    near = suggestion(name if ":" in name else f"{usual_device}:{name}", known.values())
    raise BadInput(f"{_SHAPE}, and nothing is called {name[:40]!r}{near and f' ({near.strip()})'}")


@cache
def _spellings() -> dict[str, str]:
    """Each signal, by every way to write it that has the device in front."""
    devices = SIGNALS["names"].items()
    ways = [(name, f"{device}:{name}") for device, names in devices for name in names.split()]
    ways += [*SIGNALS["also"].items(), *((label, x) for x, label in LABELS.items())]
    return {"": ""} | {spelling(f"{x.partition(':')[0]}:{name}"): x for name, x in ways}


SETTINGS_FORMAT = 2
MOST_PADS_OFF = 64
_MOST_SALVAGED = 200

Percent: TypeAlias = Annotated[int, Meta(ge=0, le=100)]
# Two signals of keys or the mouse, then one of the pad: "key:w", "mouse:1", "pad:a" or "".
Binding: TypeAlias = Annotated[tuple[str, str, str], Meta(extra={"reader": read_binding})]


class Bindings(Struct, frozen=True):
    """Character keys are named by their place on a US keyboard, so that any layout plays alike."""

    up: Binding = ("key:w", "key:up", "pad:dpad_up")
    down: Binding = ("key:s", "key:down", "pad:dpad_down")
    left: Binding = ("key:a", "key:left", "pad:dpad_left")
    right: Binding = ("key:d", "key:right", "pad:dpad_right")
    burst: Binding = ("key:lshift", "mouse:2", "pad:a")
    lock: Binding = ("key:space", "mouse:3", "pad:triggerright")
    fire: Binding = ("mouse:1", "", "")
    guide: Binding = ("key:q", "", "pad:triggerleft")
    plan: Binding = ("key:e", "", "pad:leftshoulder")
    zone: Binding = ("key:z", "", "pad:rightshoulder")
    pin: Binding = ("key:c", "", "pad:b")
    zoom_in: Binding = ("key:equals", "key:kp_plus", "pad:y")
    zoom_out: Binding = ("key:minus", "key:kp_minus", "pad:x")
    retry: Binding = ("key:r", "", "pad:back")
    pause: Binding = ("key:p", "", "pad:start")


class Placement(Struct, frozen=True):
    """The window on the desktop, which spans every display. A size of 0 means none is saved."""

    left: Annotated[int, Meta(ge=-1_000_000, le=1_000_000)] = 0
    top: Annotated[int, Meta(ge=-1_000_000, le=1_000_000)] = 0
    width: Annotated[int, Meta(ge=0, le=1_000_000)] = 0
    height: Annotated[int, Meta(ge=0, le=1_000_000)] = 0


class Settings(Struct, frozen=True, kw_only=True):
    format: Annotated[int, Meta(ge=1, le=SETTINGS_FORMAT)] = SETTINGS_FORMAT
    level: Annotated[str, Meta(max_length=300)] = ""  # the last one played
    difficulty: Literal["easy", "normal", "hard", "expert"] = "normal"
    attacker: LawOrMixed = "mixed"
    school_offered: bool = False
    fullscreen: bool = False
    interface_scale: Annotated[int, Meta(ge=75, le=125)] = 100
    game_speed: Annotated[int, Meta(ge=50, le=100)] = 100
    reduced_motion: bool = False
    reduced_flashing: bool = False
    captions: bool = False  # in live play; lessons and replays always have them
    ghost: bool = False
    master_volume: Percent = 80
    effects_volume: Percent = 100
    music_volume: Percent = 60
    dead_zone: Annotated[int, Meta(ge=0, le=60)] = 20
    swap_sticks: bool = False
    rumble: bool = True
    pads_off: Annotated[tuple[str, ...], Meta(max_length=MOST_PADS_OFF)] = ()  # SDL's GUIDs
    window: Placement = Placement()
    bindings: Bindings = Bindings()


class SettingsFile:
    """Nothing here raises. What goes wrong is put in `troubles`, once, for the window to show."""

    def __init__(self) -> None:
        self.path = config_folder() / "settings.toml"
        self.troubles: list[str] = []
        self._writable = True
        self._failed = False
        self.now = self._read() or Settings()
        first_use: dict[str, str] = {}
        for action, signals in msgspec.structs.asdict(self.now.bindings).items():
            for signal in filter(None, signals):
                if (other := first_use.setdefault(signal, action)) != action:
                    twice = f"{signal} is bound to both {other} and {action}"
                    self.troubles.append(f"{self.path}: {twice}. Give one of them another.")

    def change(self, **changes: object) -> None:
        """Save these settings, on top of what another copy of the game may have saved since."""
        changed = msgspec.structs.replace(self.now, **changes)
        if changed == self.now:
            return
        self.now = changed
        saved = self._read() if self._writable else None
        if self._writable:
            base = changed if saved is None or self._failed else saved
            self._write(msgspec.structs.replace(base, **changes))

    def _read(self) -> Settings | None:
        tables: dict[str, object] = {}
        try:
            if not self.path.exists():
                return None
            tables = read_toml(self.path)
            version = _entry(tables, "format")
            if isinstance(version, int | float) and SETTINGS_FORMAT + 1 <= version < 1e9:
                self._writable = False
                self.troubles.append(
                    f"{self.path} is from a newer Orbital Defense. It is left as it is,"
                    " and changes to settings will not be saved."
                )
                return None
            return _completed(build(Settings, tables), _entry(tables, "bindings"))
        except BadInput as error:
            sound = _salvaged(tables)
            self._set_aside(str(error).split("\n")[0], sound != Settings())
            if self._writable and sound != Settings():
                self._write(sound)
                return sound
        except OSError as error:
            self._writable = False
            self.troubles.append(f"Settings cannot be read from {self.path}: {reason(error)}.")
        return None

    def _set_aside(self, fault: str, partly_sound: bool) -> None:
        try:
            where = f"It is kept as {set_aside(self.path, 'bad').name}"
        except OSError:
            self._writable = False
            where = "It is left as it is"
        in_use = (
            "the rest of it is" if partly_sound and self._writable else "the usual settings are"
        )
        self.troubles.append(f"{self.path}: {fault.rstrip('.')}. {where}, and {in_use} in use.")

    def _write(self, settings: Settings) -> None:
        import tomli_w

        try:
            text = tomli_w.dumps(msgspec.to_builtins(settings))
            write_atomically(self.path, text.encode(errors="replace"))
            self._failed = False
        except OSError as error:
            if not self._failed:
                self.troubles.append(f"Settings cannot be saved in {self.path}: {reason(error)}.")
            self._failed = True


def _salvaged(tables: dict[str, object]) -> Settings:
    """The settings from each key that is sound by itself."""

    def sound(kind: type[Struct], table: object) -> dict[str, object]:
        kept: dict[str, object] = {}
        for key, value in islice(table.items(), _MOST_SALVAGED) if isinstance(table, dict) else ():
            with suppress(BadInput):
                build(kind, {key: value})
                kept[key.strip().casefold()] = value
        return kept

    bindings = sound(Bindings, _entry(tables, "bindings"))
    settings = build(Settings, sound(Settings, tables) | {"bindings": bindings})
    return _completed(settings, bindings)


def _completed(settings: Settings, written: object) -> Settings:
    """The settings in today's format, where no default takes a signal that the player has bound."""
    bound: dict[str, Binding] = msgspec.structs.asdict(settings.bindings)
    defaults = {x: bound.pop(x) for x in list(bound) if _entry(written, x) is None}
    stated = {signal for signals in bound.values() for signal in signals if signal}
    buttons = {x: getattr(Bindings(), x)[2] for x in bound if bound[x][2] == UNSAID}
    taken = stated.union(*defaults.values(), buttons.values())

    def free(default: str, slot: str) -> str:
        if default not in stated:
            return default
        spare = next((signal for signal in SIGNALS["spares"][slot] if signal not in taken), "")
        taken.add(spare)
        return spare

    for action, signals in defaults.items():
        first, second, pad = map(free, signals, ("first", "second", "pad"))
        bound[action] = first, second, pad
    for action, default in buttons.items():
        bound[action] = *bound[action][:2], free(default, "pad")
    return msgspec.structs.replace(settings, format=SETTINGS_FORMAT, bindings=Bindings(**bound))


def _entry(table: object, key: str) -> object:
    """A table's value, however its key is capitalised, as `build` reads it."""
    items = table.items() if isinstance(table, dict) else ()
    return next((value for name, value in items if name.strip().casefold() == key), None)
