"""A file that is cut, corrupt or past the limits gives a clean result or a clear error."""

import os
import tracemalloc
import zlib

import msgspec
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from orbital_defense.errors import BadInput
from orbital_defense.match.rerun import verify
from orbital_defense.store.replay import frames
from orbital_defense.store.replay.frames import NewerReplay
from orbital_defense.store.replay.reader import Replay
from orbital_defense.store.replay.records import STRETCH_TICKS, Outline
from tests.spoiling import CHANCES, ODDITIES, spoilt_replay
from tests.tapes import busy, edited, facts, file_of, frames_of, saved

PLACES = st.integers(0, 2**30)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damage")


def whole_stretches_before(offset):
    end, count = len(frames.PREAMBLE), 0
    for frame in frames_of(busy().content):
        end += len(frames.framed(*frame))
        count += frame.tag == frames.STRETCH and end <= offset
    return count


def plays_up_to(offset, path):
    stretches = whole_stretches_before(offset)
    if not stretches:
        with pytest.raises(BadInput, match=path.name):
            Replay(path)
        return
    replay = Replay(path)
    assert replay.ticks == min(stretches * STRETCH_TICKS, busy().summary.ticks)
    assert f"tick {replay.ticks}" in replay.damage
    assert facts(replay.view_at(replay.ticks)) == facts(busy().views[replay.ticks])
    assert replay.summary.score == busy().views[replay.ticks].score


@given(PLACES)
def test_a_cut_file_plays_up_to_the_cut_and_says_so(folder, place):
    offset = place * 7919 % len(busy().content)
    plays_up_to(offset, saved(folder, busy().content[:offset]))


@given(PLACES, st.integers(1, 255))
def test_a_corrupt_byte_ends_the_replay_just_before_it(folder, place, bits):
    content = bytearray(busy().content)
    offset = place * 7919 % len(content)
    content[offset] ^= bits
    plays_up_to(offset, saved(folder, content))


@settings(max_examples=120)
@given(CHANCES, ODDITIES)
def test_a_wrong_value_under_a_good_checksum_never_gets_out(folder, chance, oddity):
    parts = frames_of(busy().content)
    index = chance.randrange(4)
    content = spoilt_replay(file_of([*parts[:4], parts[-1]]), chance, oddity, index)
    try:
        replay = Replay(saved(folder, content))
    except BadInput as error:
        assert "damaged" in str(error)
        return
    for tick in range(0, 201, 25):
        view = replay.view_at(tick)
        assert np.isfinite(
            [*view.states.flat, view.defender.battery, view.conditions.sun_angle(tick)]
        ).all()
        assert all(mind.law.isprintable() for mind in replay.minds_at(tick).values())
    assert replay.header.level_name.isprintable()
    assert np.isfinite(replay.track.positions).all()
    assert all(mark.tick <= replay.ticks for mark in replay.marks)
    if index < 2:
        assert not verify(replay).verified  # its later stretches were left out


def test_a_stretch_that_proves_bad_when_it_is_shown_ends_the_replay_there(folder):
    def poison(stretch):
        stretch.keyframe.states = np.full(len(stretch.keyframe.states) // 8, np.nan).tobytes()

    replay = Replay(saved(folder, edited(busy().content, 4, poison)))
    assert replay.view_at(250).tick == replay.ticks == replay.summary.ticks == 200
    assert "impossible state" in replay.damage
    assert replay.track.ticks[-1] == 200


def test_a_stretch_that_has_gone_missing_is_noticed(folder):
    parts = frames_of(busy().content)
    assert "out of order" in Replay(saved(folder, file_of(parts[:3] + parts[4:]))).damage
    assert "is missing" in Replay(saved(folder, file_of(parts[:-2] + parts[-1:]))).damage


def test_a_frame_that_would_inflate_past_the_limit_is_refused_in_little_memory(folder):
    stream = zlib.compressobj(1)
    swollen = b"".join(stream.compress(bytes(1 << 20)) for _ in range(64)) + stream.flush()
    outline = msgspec.msgpack.encode(Outline(0, 100, [], bytes(24), swollen))
    path = saved(folder, file_of([*frames_of(busy().content)[:2], (frames.STRETCH, outline)]))
    tracemalloc.start()
    with pytest.raises(BadInput, match="decompresses to more than 4 MiB"):
        Replay(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 16 << 20


def test_deep_nesting_and_endless_frames_are_refused(folder):
    nested = b"\x81\xa1x" + b"\x91" * 200_000 + b"\x00"
    with pytest.raises(BadInput, match="not valid"):
        Replay(saved(folder, file_of([(frames.HEADER, nested)])))
    padding = frames.framed(b"?", b"") * frames.MOST_FRAMES
    with pytest.raises(BadInput, match="more than 60000 frames"):
        Replay(saved(folder, file_of(frames_of(busy().content)[:2]) + padding))


def test_a_file_past_the_size_limit_is_refused(folder):
    path = saved(folder, busy().content)
    os.truncate(path, frames.LARGEST_FILE + 1)
    with pytest.raises(BadInput, match="larger than a replay can be"):
        Replay(path)
    path.unlink()


def test_a_newer_format_is_refused_by_name(folder):
    with pytest.raises(NewerReplay, match=r"saved\.odr: is in replay format 4, from a newer"):
        Replay(saved(folder, frames.SIGNATURE + b"\4\0 and who knows what"))


def test_what_is_not_a_replay_is_named_for_what_it_is(folder):
    for content, fault in ((b"", "is empty"), (b"format = 1\n" * 9, "not an Orbital Defense")):
        with pytest.raises(BadInput, match=fault):
            Replay(saved(folder, content))
    with pytest.raises(BadInput, match="is not a file"):
        Replay(folder)
    with pytest.raises(BadInput, match="no such file"):
        Replay(folder / "absent.odr")
