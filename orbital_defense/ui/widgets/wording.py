"""How a run is described, in the same words on every screen."""

from concurrent.futures import Future

from orbital_defense.game import tuning
from orbital_defense.game.level import Level
from orbital_defense.match.run import Result
from orbital_defense.store.replay.header import PLAYER
from orbital_defense.text import grouped
from orbital_defense.ui.app.career import MEDALS

FIRST_RULES = "first rules"  # marks what was flown before its level was rebuilt


def terms(difficulty: str, attacker: str | None, speed: float = 1.0, *more: str) -> str:
    """Returns the conditions that a run was flown under, as one line."""
    words = [difficulty, f"all {tuning.breed(attacker).name}s" if attacker else ""]
    words += [f"{speed:.0%} speed" if speed < 1 else "", *more]
    return "  ·  ".join(filter(None, words))


def flown_by(pilot: str) -> str:
    return "" if pilot == PLAYER else f"flown by {pilot}"


def next_medal(level: Level, score: int) -> str:
    ladder = zip(MEDALS, level.medals or (), strict=False)
    return next((f"{name} at {grouped(least)}" for name, least in ladder if least > score), "")


def standing(filing: Future[Result] | None, *, brief: bool = False) -> tuple[str, bool]:
    """Returns a filed run's place among the player's runs, and whether that is good news."""
    if not (filing and filing.done()):
        return "", False
    place = filing.result().standing
    if place is None:
        return f"This {'run' if brief else 'kind of run'} sets no record", False
    if place.previous_best is None:
        return "Your first score here", False
    best = grouped(place.previous_best)
    if place.new_best:
        return f"NEW BEST, up from {best}", True
    if brief:
        return f"best {best}", False
    return f"Ranks {place.rank} among your runs  ·  your best is {best}", False
