"""An iterator that can be copied and pickled, as a generator cannot, so that a match can be."""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, TypeVar

_Item = TypeVar("_Item")


class Restartable(Iterator[_Item]):
    """What `make` yields, which must be the same each time. A copy calls it again when it is
    first asked for more, and passes over what has been taken."""

    def __init__(self, make: Callable[[], Iterator[_Item]]) -> None:
        self._make, self._taken = make, 0
        self._items: Iterator[_Item] | None = None

    def __next__(self) -> _Item:
        if self._items is None:
            self._items = islice(self._make(), self._taken, None)
        self._taken += 1
        return next(self._items)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_items": None}
