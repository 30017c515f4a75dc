"""A binding as a player may write it: a signal or a list of them, by their names or labels."""

import re
from functools import cache

from orbital_defense.errors import BadInput, spelling, suggestion
from orbital_defense.resources import asset

UNSAID = "?"  # the pad's signal, in a binding that names only keys

# Those that have only a number. Mouse buttons 4 and 5 are the wheel.
_NUMBERED = re.compile(
    r"key:#-?\d{1,10}|mouse:(?![45]$)[1-9]\d{0,2}|pad:(button_\d{1,3}|axis_\d{1,3}[-+])"
)
_SHAPE = 'up to two keys or mouse buttons and a pad\'s button, as in ["key:i", "mouse:3", "pad:x"]'


def labels() -> dict[str, str]:
    return _tables()["labels"]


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
    devices = _tables()["names"].items()
    ways = [(name, f"{device}:{name}") for device, names in devices for name in names.split()]
    ways += [*_tables()["also"].items(), *((label, x) for x, label in labels().items())]
    return {"": ""} | {spelling(f"{x.partition(':')[0]}:{name}"): x for name, x in ways}


@cache
def _tables() -> dict[str, dict[str, str]]:
    return asset("signals")
