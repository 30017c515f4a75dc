import os
from pathlib import Path

import pytest

from orbital_defense.store.folders import claim, claimed, drafted, expanded, write_atomically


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
