"""Two rates measured in turn, and whether their ratio meets its target."""

import sys
from collections.abc import Callable, Iterator, Mapping
from statistics import median
from typing import NamedTuple, TypeAlias

Rate: TypeAlias = Callable[[], float]  # it times one round


class Figure(NamedTuple):
    what: str
    ratio: float
    target: float
    detail: str
    at_most: bool = False

    @property
    def met(self) -> bool:
        return self.ratio <= self.target if self.at_most else self.ratio >= self.target


def beside(what: str, ours: Rate, theirs: Rate, target: float, rounds: int = 5) -> Figure:
    pairs = [(ours(), theirs()) for _ in range(rounds)]
    first, second = (
        f"{rate:,.0f}" if rate >= 10 else f"{rate:.2g}"
        for rate in map(median, zip(*pairs, strict=True))
    )
    detail = f"{first} a second beside {second}"
    return Figure(what, median(a / b for a, b in pairs), target, detail)


def judge(parts: Mapping[str, Callable[[], Iterator[Figure]]]) -> None:
    """Run the parts that the command line names, or all. Exits 1 if a target is missed."""
    if unknown := set(sys.argv[1:]) - parts.keys():
        sys.exit(f"unknown part {min(unknown)!r}: choose from {', '.join(parts)}")
    missed = False
    for name in sys.argv[1:] or parts:
        for figure in parts[name]():
            target = f"at {'most' if figure.at_most else 'least'} {figure.target:g}×"
            verdict = "met" if figure.met else "MISSED"
            line = f"{figure.what:52}{figure.ratio:7.2f}×  {target:14} {verdict:7} {figure.detail}"
            print(line, flush=True)
            missed |= not figure.met
    sys.exit(missed)
