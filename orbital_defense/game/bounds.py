"""Types that carry the limits within which a value is believed when it is read from a replay."""

from collections.abc import Mapping
from typing import Annotated, TypeAlias

from msgspec import Meta

from orbital_defense.game.clock import ticks

MOST_TICKS = ticks(86_400)
MOST_STORED_BODIES = 2048
FARTHEST = 1e12  # m, or m/s

EACH_BODY = Meta(max_length=MOST_STORED_BODIES)

Id: TypeAlias = Annotated[str, Meta(max_length=40, pattern=r"^[\w.:-]*\Z")]
Ids: TypeAlias = Annotated[tuple[Id, ...], Meta(max_length=20_000)]
Whole: TypeAlias = Annotated[int, Meta(ge=-(2**53), le=2**53)]
Count: TypeAlias = Annotated[int, Meta(ge=0, le=2**53)]
Positive: TypeAlias = Annotated[int, Meta(ge=1, le=1_000_000_000)]
Tick: TypeAlias = Annotated[int, Meta(ge=0, le=MOST_TICKS)]
Links: TypeAlias = Annotated[int, Meta(ge=0, le=100)]  # of a chain
Real: TypeAlias = Annotated[float, Meta(ge=-FARTHEST, le=FARTHEST)]
Place: TypeAlias = tuple[Real, Real]
Reach: TypeAlias = Annotated[float, Meta(ge=0, le=1e5)]  # m
Amount: TypeAlias = Annotated[float, Meta(ge=0, le=1e6)]
Amounts: TypeAlias = Annotated[Mapping[Whole, Amount], EACH_BODY]  # by id
Share: TypeAlias = Annotated[float, Meta(ge=0, le=1)]
