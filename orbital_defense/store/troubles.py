"""Trouble with one of the player's files, as sentences that are each shown once."""

from orbital_defense.text import plain


class Troubles:
    """The disk's thread adds notices, and the window's thread takes them."""

    def __init__(self) -> None:
        self._shown: dict[str, bool] = {}

    def say(self, notice: str) -> None:
        self._shown.setdefault(plain(notice), False)

    def take(self) -> str | None:
        notice = next((x for x, shown in list(self._shown.items()) if not shown), None)
        if notice:
            self._shown[notice] = True
        return notice
