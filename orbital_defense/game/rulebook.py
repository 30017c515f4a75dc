"""Every rule that there is, the level format that has their tables, and those of one match."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from msgspec import defstruct

from orbital_defense.game.content import found_in
from orbital_defense.game.fight import Fight
from orbital_defense.game.level import Level
from orbital_defense.game.rule import Rule

RULES = dict(sorted(found_in("rules", Rule).items(), key=lambda item: (item[1].order, item[0])))

if TYPE_CHECKING:
    WholeLevel = Level  # a rule's table is reached through its `of`
else:
    WholeLevel = defstruct(
        "WholeLevel",
        [(name, rule.table_type | None, None) for name, rule in RULES.items()],
        bases=(Level,),
        module=__name__,
        namespace={"since": Level.since | {x.id: x.since_format for x in RULES.values()}},
        kw_only=True,
    )


def asked_for(level: Level) -> Iterator[type[Rule]]:
    """The rules whose tables the level has."""
    return (rule for rule in RULES.values() if rule.table_type.of(level))


def has_offers(level: Level) -> bool:
    return any(rule.makes_offers for rule in asked_for(level))


def in_force(fight: Fight) -> dict[str, Rule]:
    """The rules of a new match, by id, in the order in which they act."""
    wanted = {name for rule in asked_for(fight.setup.level) for name in (rule.id, *rule.brings)}
    rules: dict[str, Rule] = {}
    for name, rule in RULES.items():
        if name in wanted:
            rules[name] = rule(fight, rules)
    return rules
