"""What a tournament is to play, and how to tell it from any other."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import msgspec

from orbital_defense.arena.hosting.bot import Bot
from orbital_defense.arena.resumable import code_hash, engine_hash
from orbital_defense.errors import BadInput
from orbital_defense.game.level import Setup
from orbital_defense.match.setup import law_and_rival, name_of
from orbital_defense.store.levels import Listed, editions
from orbital_defense.store.scores import level_key

_FORMAT = 2  # in format 1, a level's hash held only within one version of the game
_FIRST_RELEASE = "e7a2a0a89c56ab6f"  # its engine's hash
_MOST_MATCHES = 1_000_000


class Key(NamedTuple):
    level: str  # as the user named it, and so as `sim` takes it
    attacker: str
    defender: str
    seed: int


class Fixture(NamedTuple):
    key: Key
    setup: Setup
    rival: Bot | None
    defender: str | Bot
    limit_play_s: float | None


class TournamentIdentity(msgspec.Struct, frozen=True):
    """All that decides the results. Each name comes with a key or hash of what it stood for."""

    format: int
    engine: str
    difficulty: str
    seconds: float | None
    seeds: int
    levels: dict[str, str]
    attackers: dict[str, str]
    defenders: dict[str, str]

    def departures(self, earlier: "TournamentIdentity") -> Iterator[str]:
        """The ways that a tournament is not the earlier one. More seeds, levels or pilots fit."""
        if self.difficulty != earlier.difficulty:
            yield f"its difficulty is {earlier.difficulty}"
        if self.seconds != earlier.seconds:
            yield f"its --seconds is {earlier.seconds or 'unset'}"
        if self.seeds < earlier.seeds:
            yield f"it has {earlier.seeds} seeds"
        for what, now, then in (
            ("level", self.levels, earlier.levels),
            ("attacker", self.attackers, earlier.attackers),
            ("defender", self.defenders, earlier.defenders),
        ):
            if missing := [name for name in then if name not in now]:
                yield f"it also has the {what}{'s' * (len(missing) > 1)} {', '.join(missing)}"
            for name in then:
                comparable = what != "level" or earlier.format > 1
                if comparable and now.get(name, then[name]) != then[name]:
                    yield f"the {what} {name} has changed since"


class TournamentPlan(NamedTuple):
    levels: dict[str, Listed]
    attackers: Sequence[str | Bot]
    defenders: Sequence[str | Bot]
    difficulty: str
    seeds: int
    seconds: float | None

    def fixtures(self) -> list[Fixture]:
        """Matches come seed by seed, so a tournament cut short has treated each pairing alike."""
        size = self.seeds * len(self.levels) * len(self.attackers) * len(self.defenders)
        if size > _MOST_MATCHES:
            raise BadInput(f"that is {size:,} matches, and the most is {_MOST_MATCHES:,}")
        fixtures = []
        for seed, level, attacker in product(range(self.seeds), self.levels, self.attackers):
            listed, (law, rival) = self.levels[level], law_and_rival(attacker)
            setup = Setup(listed.id, listed.level, self.difficulty, law, seed)
            for defender in self.defenders:
                key = Key(level, name_of(attacker), name_of(defender), seed)
                fixtures.append(Fixture(key, setup, rival, defender, self.seconds))
        return fixtures

    def as_played(self, earlier: TournamentIdentity) -> "TournamentPlan":
        """The plan with each shipped level's bare id meaning the edition that it meant then."""
        levels = dict(self.levels)
        for name, listed in self.levels.items():
            if not listed.shipped or "@" in name or name not in earlier.levels:
                continue
            known = editions(listed.id)
            if earlier.format == 1:
                then = known.get(1 if earlier.engine == _FIRST_RELEASE else 2)
            else:
                keyed = {level_key(listed.id, level): level for level in known.values()}
                then = keyed.get(earlier.levels[name])
            levels[name] = listed._replace(level=then or listed.level)
        return self._replace(levels=levels)

    def identity(self) -> TournamentIdentity:
        """The tournament, as the code and the files stand on this machine."""
        return TournamentIdentity(
            _FORMAT,
            engine_hash(),
            self.difficulty,
            self.seconds,
            self.seeds,
            {name: level_key(x.id, x.level) for name, x in self.levels.items()},
            {name_of(pilot): code_hash(pilot) for pilot in self.attackers},
            {name_of(pilot): code_hash(pilot) for pilot in self.defenders},
        )
