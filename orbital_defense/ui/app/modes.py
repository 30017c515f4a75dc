"""The modes of `assets/modes.toml`. A screen is named as a route names it."""

import msgspec

from orbital_defense.resources import asset

LESSONS, MAIN = "school", "campaign"  # a newcomer plays through these, in this order


class ModeEntry(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    label: str
    hint: str
    menu: str
    screens: str = ""  # its `ModeScreens`, if it is more than one fight
    shortcuts: "tuple[ModeEntry, ...]" = ()  # further buttons, which follow it on the title
    watched: bool = False  # its levels are offered for a bot to fly
    leads_to: tuple[str, ...] = ()  # the modes whose levels, in order, a debrief's Next goes by
    own_terms: bool = False  # the difficulty and the attackers that the player chose do not apply
    lists_own_levels: bool = False  # otherwise the player's own are in the main mode's list


MODES = msgspec.convert(asset("modes"), dict[str, ModeEntry])
