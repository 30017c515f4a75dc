"""Finds what the rules of a match add to the window, in `ui/layers/`."""

from importlib import import_module
from importlib.util import find_spec
from typing import ClassVar, Self

from orbital_defense.game.view import View


class RulePart:
    """The base of `Layer`, `Story` and `Soundtrack`, which a rule's module subclasses."""

    rank: ClassVar[int] = 0  # where two rules want the same place, the higher rank has it

    @classmethod
    def in_force(cls, view: View) -> list[type[Self]]:
        """The subclasses that this view's rules have, lowest rank first."""
        # A replay can name any rule, such as one of a later version.
        names = [f"orbital_defense.ui.layers.{x}" for x in sorted(view.rules) if x.isidentifier()]
        held = (x for name in names if find_spec(name) for x in vars(import_module(name)).values())
        parts = (x for x in held if isinstance(x, type) and issubclass(x, cls) and x is not cls)
        return sorted(parts, key=lambda part: part.rank)
