import os
import shutil

import pytest

from orbital_defense.errors import BadInput
from orbital_defense.match.run import clear_litter, wait_for_disk
from orbital_defense.store.replay import frames, library
from orbital_defense.store.replay.library import Library
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.writer import ReplayFile, opening
from orbital_defense.store.scores import Scores
from tests.scenes import UP
from tests.tapes import busy, fly, quiet_setup


@pytest.fixture
def three_recent(monkeypatch):
    monkeypatch.setattr(library, "RECENT_RUNS", 3)


def filed(setup=None, **options):
    return fly(Scores(), setup or quiet_setup(), **options).finish().result().replay


def paths():
    return [entry.path for entry in Library().entries()]


def test_the_last_fifty_are_kept_with_the_best():
    runs = [filed() for _ in range(53)]
    assert paths() == [*reversed(runs[3:]), runs[0]]  # a tie goes to the earlier run


def test_what_is_named_kept_or_renamed_by_hand_is_never_pruned(three_recent):
    for _ in range(3):
        filed(pilot="hold")
    shelf = Library()
    one, two, three = shelf.entries()
    spared = [
        shelf.keep(one).path,
        shelf.rename(two, "Close call").path,
        three.path.rename(three.path.with_name("mine.odr")),
    ]
    recent = [filed(pilot="hold") for _ in range(5)][:1:-1]
    assert paths() == recent + spared
    labels = [(entry.kept, entry.name) for entry in shelf.entries()[3:]]
    assert labels == [(True, ""), (False, "Close call"), (False, "mine")]

    shelf.keep(shelf.entries()[3], False)
    shelf.rename(shelf.entries()[4], "")
    shelf.prune()
    assert paths() == recent + spared[2:]


def test_each_level_and_difficulty_has_its_own_best(three_recent):
    easy, hard = quiet_setup(2, difficulty="easy"), quiet_setup(2, difficulty="hard")
    filed(easy, command=UP)
    best_easy, best_hard = filed(easy), filed(hard, command=UP)
    for options in ({"pilot": "ace"}, {"taken_over_at": 5}, {"ticks": 110}, {"pilot": "ace"}):
        filed(hard, **options)
    key = Replay(best_easy).header.level_key
    assert Library().best(key, "easy").path == best_easy
    assert Library().best(key, "hard").path == best_hard
    assert Library().best(key, "expert") is None


def test_quick_retries_do_not_push_real_runs_out(three_recent):
    real = [filed(pilot="hold") for _ in range(3)]
    retries = [filed(quiet_setup(60), ticks=10) for _ in range(8)]
    assert paths()[::-1] == real + retries[-library.RECENT_TRIVIAL_RUNS :]


def test_a_friends_replay_is_neither_pruned_nor_taken_for_your_best(
    three_recent, tmp_path, monkeypatch
):
    with monkeypatch.context() as elsewhere:
        elsewhere.setenv("ORBITAL_DEFENSE_HOME", str(tmp_path / "friend"))
        theirs = filed(quiet_setup(2))
    mine = filed(quiet_setup(2), command=UP)
    shutil.copy(theirs, mine.parent)
    for _ in range(4):
        filed(pilot="hold")
    assert [(x.path.name, x.best) for x in Library().entries()[3:]] == [
        (mine.name, True),
        (theirs.name, False),
    ]


def test_a_newer_file_is_flagged_and_left_untouched(three_recent):
    path = filed()
    path.write_bytes(content := frames.SIGNATURE + b"\4\0" + path.read_bytes()[15:])
    for _ in range(5):
        filed()
    (entry,) = [x for x in Library().entries() if x.newer]
    assert not entry.damaged
    for change in (Library().keep, Library().delete):
        with pytest.raises(BadInput, match="newer"):
            change(entry)
    assert path.read_bytes() == content


def test_a_run_that_another_game_is_still_writing_is_left_alone(three_recent):
    other = fly(Scores(), quiet_setup(None), ticks=400, pilot="hold")
    for _ in range(5):
        filed()
    entry = Library().entries()[-1]
    assert (entry.in_progress, entry.damaged) == (True, False)
    with pytest.raises(BadInput, match="still being recorded"):
        Library().delete(entry)
    Library().prune()
    assert Replay(entry.path).ticks == 400
    other.discard()


def test_damaged_files_are_listed_and_can_be_deleted():
    shelf = Library()
    shelf.folder.mkdir(parents=True)
    (shelf.folder / "cut.odr").write_bytes(busy().content[:-500])
    (shelf.folder / "junk.odr").write_bytes(b"junk")
    (shelf.folder / "notes.txt").write_bytes(b"not listed")
    cut, junk = sorted(shelf.entries(), key=lambda entry: entry.name)
    assert (cut.damaged, cut.summary.ticks) == (True, 400)
    assert (junk.damaged, junk.header) == (True, None)
    shelf.delete(junk)
    assert paths() == [cut.path]


def test_listing_reads_only_the_ends_of_a_finished_file():
    shelf = Library()
    shelf.folder.mkdir(parents=True)
    content = bytearray(busy().content)
    content[1000:-1000] = bytes(len(content) - 2000)
    (shelf.folder / "hollow.odr").write_bytes(content)
    assert shelf.entries()[0].summary == busy().summary


@pytest.mark.parametrize("name", ["../up", 'a:b*c?"d"\\', "100% +kept=x.", "CON", "🚀" * 40])
def test_any_name_stays_a_name(name):
    content = filed(quiet_setup(level_id="../" + "é" * 99 + "x" * 99)).read_bytes()
    shelf = Library()
    shelf.keep(shelf.rename(shelf.entries()[0], name))
    (entry,) = shelf.entries()
    assert (entry.name, entry.kept, entry.path.read_bytes()) == (name, True, content)
    assert not set(entry.path.name) & set('<>:"/\\|?*')


def test_what_a_kill_leaves_is_not_listed_and_goes_at_the_next_start(home):
    shelf, sound = Library(), Replay(filed())
    start = opening(sound.header, sound.level_tables())
    bare, opened, torn, live = (shelf.new_path(sound.header) for _ in range(4))
    drafts = [folder / ".draft-0123456789ab.odr" for folder in (home, home / "saved")]
    (home / "saved").mkdir()
    mine = shelf.folder / "mine.odr"
    contents = {bare: b"", opened: start, torn: start + b"of a stretch", mine: b""}
    for path, content in (contents | dict.fromkeys(drafts, start)).items():
        path.write_bytes(content)
        os.utime(path, (0, 0))
    recording = ReplayFile(live)
    recording.open()
    recording.append(start)
    assert {x.path for x in shelf.entries() if x.damaged} == {torn, mine}
    clear_litter()
    wait_for_disk()
    assert set(home.rglob("*.odr")) == {sound.path, torn, mine, live}
    recording.discard()


def test_an_older_replay_is_written_over_only_once_there_is_a_stretch_to_replace_it():
    old = Replay(filed())
    content, start = old.path.read_bytes(), opening(old.header, old.level_tables())
    for parts, expected in (([start], content), ([start, b"1", b"2"], start + b"12")):
        file = ReplayFile(old.path)
        file.open()
        for part in parts:
            file.append(part)
        file.close()
        assert old.path.read_bytes() == expected
