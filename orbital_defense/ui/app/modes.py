"""The table of modes, as the window knows them. A screen is named as a route names it."""

from typing import NamedTuple

LESSONS, MAIN = "school", "campaign"  # a newcomer plays through these, in this order


class Shortcut(NamedTuple):
    """A shortcut is a further button on the title."""

    label: str
    hint: str
    screen: str


class ModeEntry(NamedTuple):
    label: str
    hint: str
    menu: str
    screens: str = ""  # its `ModeScreens`, if it is more than one fight
    shortcuts: tuple[Shortcut, ...] = ()  # they follow it on the title
    watched: bool = False  # its levels are offered for a bot to fly
    leads_to: tuple[str, ...] = ()  # the modes whose levels, in order, a debrief's Next goes by
    own_terms: bool = False  # the difficulty and the attackers that the player chose do not apply
    lists_own_levels: bool = False  # otherwise the player's own are in the main mode's list


# By a level's `mode`, in the title's order.
MODES = {
    "campaign": ModeEntry(
        "Campaign",
        "Choose a level, a difficulty and who hunts you.",
        "menus.levels:Campaign",
        watched=True,
        leads_to=("campaign",),
    ),
    "survival": ModeEntry(
        "Survival",
        "The run: fifteen waves, three bosses, and a different build each time.",
        "modes.survival.menu:Survival",
        "modes.survival.screens:RunScreens",
        shortcuts=(
            Shortcut(
                "Daily run",
                "The same waves and offers for everyone today, and a line to share.",
                "modes.survival.menu:Daily",
            ),
        ),
        watched=True,
    ),
    "escort": ModeEntry(
        "Escort",
        "They hunt something that cannot dodge. Get behind them, or in the way.",
        "modes.escort.menu:Escorts",
        watched=True,
        leads_to=("escort",),
        lists_own_levels=True,
    ),
    "versus": ModeEntry(
        "Versus",
        "Fly the attacker, against a friend on this screen or against a bot.",
        "modes.versus.join:Join",
        "modes.versus.screens:VersusScreens",
        own_terms=True,
        lists_own_levels=True,
    ),
    "escape": ModeEntry(
        "Escape",
        "The long chase: find an orbit that it cannot afford to reach.",
        "modes.escape.screens:Escapes",
        "modes.escape.screens:EscapeScreens",
        lists_own_levels=True,
    ),
    "school": ModeEntry(
        "Flight school",
        "Six lessons, each under a minute.",
        "modes.school.screens:School",
        "modes.school.screens:SchoolScreens",
        leads_to=("school", "campaign"),
        own_terms=True,
    ),
}
