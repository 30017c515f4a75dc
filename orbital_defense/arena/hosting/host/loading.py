"""A fresh copy of a user's class, with the module and the random streams that go with it."""

import inspect
import random
import sys
from functools import lru_cache, reduce
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from orbital_defense.arena.hosting.host.answers import Refusal
from orbital_defense.arena.hosting.program import Program, literals
from orbital_defense.arena.hosting.wire import Fault
from orbital_defense.errors import BadInput

_GLOBAL: Any = np.random  # its stubs lack the functions that swap the global stream
_OURS = "__orbital_defense_pilot__"  # marks a module that was run here


class Loaded:
    """The user's module is run again for each `Loaded`, so that one process can fly many runs at
    once and each has its own globals. What that module imports is loaded once, and shared."""

    def __init__(self, bot: Program, seed: int) -> None:
        random.seed(seed)
        _GLOBAL.set_bit_generator(np.random.MT19937(0))
        np.random.seed(divmod(seed, 2**32))  # noqa: NPY002 - users' code may draw on it
        if bot.folder not in sys.path[:1]:
            sys.path.insert(0, bot.folder)
        self._module = None if bot.is_policy else _fresh_module(bot)
        self.kind, self._arguments = _class_of(bot, self._module)
        self._streams = random.getstate(), _GLOBAL.get_bit_generator()
        self.plain, self.batched = (_has(self.kind, x) for x in ("command", "command_batch"))

    def make(self) -> Any:
        given, named = literals(self._arguments)
        return self.kind(*given, **named)

    def __enter__(self) -> None:
        """Runs take turns, so put this run's module and random streams in place."""
        random.setstate(self._streams[0])
        _GLOBAL.set_bit_generator(self._streams[1])
        if self._module:
            sys.modules[self._module.__name__] = self._module

    def __exit__(self, *_: object) -> None:
        self._streams = random.getstate(), _GLOBAL.get_bit_generator()


def _class_of(bot: Program, module: ModuleType | None) -> tuple[type, str]:
    """The pilot's class, and the arguments to make it with."""
    given, named = literals(bot.arguments)
    try:
        if module is None:
            from orbital_defense.arena.hosting.host.policy import PolicyPilot

            return PolicyPilot(bot.source, *given, **named).flown_as(bot.side), ""
        found: Any = reduce(getattr, bot.attribute.split("."), module)
        found = found.flown_as(bot.side) if hasattr(found, "flown_as") else found
    except BadInput as error:
        raise Refusal(str(error)) from None
    except AttributeError:
        raise Refusal(f"its code has no class {bot.attribute}") from None
    if not (isinstance(found, type) and (_has(found, "command") or _has(found, "command_batch"))):
        raise Fault(f"{bot.attribute} is not a class with a command method")
    if given or named:
        try:
            inspect.signature(found).bind(*given, **named)
        except TypeError as error:
            takes = ", ".join(inspect.signature(found).parameters) or "no arguments"
            raise Refusal(f"{error}. {bot.attribute} takes {takes}") from None
    return found, bot.arguments


def _has(kind: type, method: str) -> bool:
    return callable(getattr(kind, method, None))


def _fresh_module(bot: Program) -> ModuleType:
    if bot.is_file:
        return _run_file(Path(bot.source))
    spec = find_spec(bot.source) if bot.source in sys.modules else None
    if not (spec and spec.loader) or spec.submodule_search_locations is not None:
        return import_module(bot.source)  # a package that was run again would lose its modules
    module = sys.modules[bot.source] = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _run_file(path: Path) -> ModuleType:
    """The file is run and not imported, since import's cache can miss a recent edit."""
    taken = path.stem in sys.modules and not hasattr(sys.modules[path.stem], _OURS)
    module = ModuleType(f"{path.stem}_bot" if taken else path.stem)
    vars(module).update({"__file__": str(path), _OURS: True})
    sys.modules[module.__name__] = module
    exec(_compiled(path.read_bytes(), path), vars(module))
    return module


@lru_cache(maxsize=2)
def _compiled(source: bytes, path: Path) -> CodeType:
    return compile(source, path, "exec")
