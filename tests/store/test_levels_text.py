"""Level files as editors save them, past the limits, and damaged."""

import codecs
from random import Random

import pytest

from orbital_defense.game.level import Setup
from orbital_defense.game.world import World
from orbital_defense.store.levels import read_level
from orbital_defense.store.schema import Faults
from tests.scenes import CLOSE_PASS

NAME = "Café „Größe“ ———— 5 €"
CLEAN = CLOSE_PASS.read_text(encoding="utf-8").replace("Close Pass", NAME)
WINDOWS = CLEAN.replace("\n", "\r\n")
HEAD = 'format = 1\nname = "Test"\n'


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "level.toml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_level(path)

    return load


SAVED_AS = {
    "CRLF": WINDOWS,
    "CR": CLEAN.replace("\n", "\r"),
    "UTF-8 with a BOM": WINDOWS.encode("utf-8-sig"),
    "UTF-16 LE": codecs.BOM_UTF16_LE + WINDOWS.encode("utf-16-le"),
    "UTF-16 BE": codecs.BOM_UTF16_BE + WINDOWS.encode("utf-16-be"),
    "UTF-16 with no BOM": WINDOWS.encode("utf-16-le"),
    "Windows-1252": WINDOWS.encode("cp1252"),
    "a comment in another code page": "# Уровень\n".encode("cp1251") + CLEAN.encode("cp1252"),
    "a DOS end mark": WINDOWS + "\x1a",
    "a law in capitals": CLEAN.replace('"gutman"', '" Gutman"'),
    "keys in capitals": CLEAN.replace("at_s", "At_S").replace("[defender]", "[Defender]"),
    "points on whole numbers": CLEAN.replace("= 500", "= 500.0")
    .replace("hull = 3", "hull = 3.0")
    .replace("format = 1", "format = 1.0"),
    "single brackets": CLEAN.replace("[[depots]]", "[depots]"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_harmless_difference_loads_as_the_clean_file_does(load, form):
    level = load(SAVED_AS[form])
    assert level.name == NAME
    assert level == load(CLEAN)


@pytest.mark.parametrize(
    "content",
    [
        HEAD.replace("Test", "Уровень").encode("cp1251"),
        HEAD.replace("Test", "轨道防御").encode("gbk"),
        HEAD.replace("Test", "Café").encode() + "# déjà".encode("cp1252"),
    ],
    ids=["Cyrillic", "Chinese", "mixed"],
)
def test_a_name_that_would_be_garbled_is_refused_with_the_mend(load, content):
    with pytest.raises(Faults, match=r"line 2: .*save it as UTF-8"):
        load(content)


def entries(group, many, keys=""):
    return HEAD + f"[[{group}]]\n{keys}\n" * many


def thrusts(many):
    return HEAD + "".join(f"[[attackers]]\nthrust = {1 + i / 100}\n" for i in range(many))


LIMITS = {  # the most that loads, the least that does not, and what the refusal says
    "size": (HEAD.ljust(400_000, "#"), HEAD.ljust(400_001, "#"), "limit of 400 KB"),
    "entries": (entries("debris", 2000), entries("debris", 2001), "at most 2000 entries"),
    "objects": (*(entries("debris", n, "count = 1000") for n in (5, 6)), "at most 5000 objects"),
    "attackers": (*(entries("attackers", n) for n in (200, 201)), "at most 200 attackers"),
    "spawn rate": (
        *(entries("depots", n, "every_s = 0.05") for n in (5, 6)),
        "100 objects a second",
    ),
    "attack rate": (*(entries("attackers", n, "every_s = 1") for n in (10, 11)), "10 attackers a"),
    "thrusts": (thrusts(12), thrusts(13), "at most 12 different values"),
    "name": (*(HEAD.replace("Test", "x" * n) for n in (80, 81)), "1 to 80 characters"),
}


@pytest.mark.parametrize("limit", LIMITS)
def test_a_level_at_a_limit_loads_and_one_past_it_is_refused(load, limit):
    most, too_much, refusal = LIMITS[limit]
    assert load(most).format == 1
    with pytest.raises(Faults, match=refusal):
        load(too_much)


UNREADABLE = {
    "brackets": (HEAD + "a = " + "[" * 100_000, "nested deeper"),
    "braces": (HEAD + "a = " + "{a=" * 100_000, "nested deeper"),
    "dots": (HEAD + "a." * 100_000 + "a = 1", "nested deeper"),
    "numbered dots": (HEAD + "1.1 ." * 50_000 + "a = 1", "nested deeper"),
    "tables": (HEAD + "[[a]]\n" * 30_000, "20000 tables"),
    "values": (HEAD + "a = [" + "1," * 100_000 + "]", "60000 values"),
    "digits": (HEAD + "order = " + "9" * 100_000, "too many digits"),
    "hex digits": (HEAD + "order = 0x" + "f" * 100_000, "a huge number"),
    "an open string": (HEAD + 'a = """' + '\\"' * 100_000, "unterminated string"),
    "nothing": (" \r\n", "is empty"),
    "a picture": (b"\x89PNG\r\n\x1a\n\x81\x8d", "is not text"),
    "half a character": (WINDOWS.encode("utf-16")[:-1], "is not text"),
}


@pytest.mark.parametrize("kind", UNREADABLE)
def test_a_file_that_would_swamp_the_parser_gets_a_short_clear_error(load, kind):
    content, refusal = UNREADABLE[kind]
    with pytest.raises(Faults, match=refusal) as caught:
        load(content)
    assert len(str(caught.value)) < 400


def test_brackets_and_dots_in_text_and_comments_are_not_nesting(load):
    assert load(HEAD + 'briefing = "[[[[[[[[ ......."  # {{{{{{{{').briefing == "[[[[[[[[ ......."


SPLINTERS = [b"nan", b"-inf", b"1e999", b"-", b"[]", b"{}", b"[[", b'"', b"'''", b",", b".", b"\n"]
SPLINTERS += [b"\x00", b"\xff", b"1979-05-27", b"07:32:00", b"true", b"0", b"99999", b"\\u001b"]


def damaged(chance):
    content = CLEAN.encode(chance.choice(["utf-8", "utf-8", "cp1252", "utf-16"]))
    for _ in range(chance.randint(1, 3)):
        at, splinter = chance.randrange(len(content) + 1), chance.choice(SPLINTERS)
        match chance.randrange(4):
            case 0:
                content = content[:at]
            case 1:
                content = content[:at] + chance.randbytes(1) + content[at + 1 :]
            case 2:
                content = content[:at] + splinter + content[at + chance.randrange(8) :]
            case 3:  # a whole value, so that the file is still TOML
                key, equals, rest = content[at:].partition(b"= ")
                content = content[:at] + key + equals + splinter + b"\n" + rest.partition(b"\n")[2]
    return content


def test_a_damaged_level_plays_or_gets_a_clear_error(load):
    chance, played, faults = Random(0), 0, []
    for _ in range(500):
        try:
            level = load(damaged(chance))
        except Faults as error:
            faults += error.faults
        else:
            played += World(Setup("damaged", level)).step({}).tick
    assert played > 25
    assert len(faults) > 250
    assert all("level.toml: " in fault and "\x1b" not in fault for fault in faults)
