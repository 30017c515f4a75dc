import os
from pathlib import Path

import pytest

from orbital_defense.store.folders import (
    claim,
    claimed,
    clear_drafts,
    drafted,
    expanded,
    write_atomically,
)


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "new folder" / "file.txt"
    write_atomically(path, b"old")
    with pytest.raises(OSError, match="full"), drafted(path) as draft:
        draft.write_bytes(b"half of the n")
        raise OSError("full")
    assert [(x, x.read_bytes()) for x in path.parent.iterdir()] == [(path, b"old")]


def test_a_file_is_claimed_by_one_writer_until_it_closes(tmp_path):
    path = tmp_path / "file"
    with path.open("ab") as first, path.open("ab") as second:
        assert not claimed(path)  # being open is not being written
        assert (claim(first), claim(second), claimed(path)) == (True, False, True)
    assert not claimed(path)


@pytest.mark.skipif(os.name == "nt", reason="there, every name has a home")
def test_a_tilde_that_names_nobody_is_left_as_written():
    assert expanded("~/x") == Path.home() / "x"
    for odd in ("~no-such-person/x", "~\0", "~\ud800"):
        assert expanded(odd) == Path(odd)


def test_the_next_write_to_a_folder_clears_a_killed_games_draft_and_nothing_of_the_users(tmp_path):
    for name in (".draft-0123456789ab.mp4", ".draft-of-my-novel.txt", "draft-0123456789ab.mp4"):
        (tmp_path / name).write_bytes(b"half")
    write_atomically(tmp_path / "clip.mp4", b"whole")
    left = {".draft-of-my-novel.txt", "draft-0123456789ab.mp4", "clip.mp4"}
    assert {path.name for path in tmp_path.iterdir()} == left


def test_a_draft_that_is_still_being_written_is_not_cleared(tmp_path):
    with drafted(tmp_path / "clip.mp4") as draft:
        draft.write_bytes(b"slow")
        os.utime(draft, (0, 0))
        clear_drafts(tmp_path)
    assert (tmp_path / "clip.mp4").read_bytes() == b"slow"


@pytest.mark.parametrize("links", [True, False])
def test_a_draft_that_may_not_replace_gives_way_to_a_file_that_came_first(
    tmp_path, monkeypatch, links
):
    def refuse(*_):
        raise PermissionError

    if not links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    for content in (b"first", b"second"):
        with drafted(tmp_path / "file", replace=False) as draft:
            draft.write_bytes(content)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"first"]
