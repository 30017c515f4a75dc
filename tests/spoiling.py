"""Damage that gets past a checksum: one value, anywhere in a file's tree, becomes another."""

import math

import msgspec
from hypothesis import strategies as st

from orbital_defense.store.replay import frames
from tests.tapes import file_of, frames_of

_GONE, _DOUBLED = object(), object()
_WORDS = "ward", "mine", "attacker", "learned", "versus", "survival", "escape", "carrier", "twin"

ODDITIES = st.one_of(
    st.sampled_from(
        [None, True, -1, 0, 1, 2, 2**31, 2**63, 1e308, 1e-308, -1e9, math.nan, math.inf]
    ),
    st.sampled_from(
        ["", "\x1b[2J", "\x00", "é" * 400, b"", b"\xff" * 48, [], {}, [[]], _GONE, _DOUBLED]
    ),
    st.sampled_from(_WORDS),
    st.integers(0, 1000),
    st.floats(-1e4, 1e4),
)
CHANCES = st.randoms(use_true_random=True)


def spoil(tree, chance, oddity):
    """In place."""
    while True:
        key = chance.choice(list(tree) if isinstance(tree, dict) else range(len(tree)))
        if not (isinstance(tree[key], list | dict) and tree[key] and chance.random() < 0.85):
            break
        tree = tree[key]
    if oddity is _GONE:
        del tree[key]
    else:
        tree[key] = (
            tree[key] * 2 if oddity is _DOUBLED and isinstance(tree[key], list | bytes) else oddity
        )
        if tree[key] is _DOUBLED:
            tree[key] = [0, 0]


def spoilt_replay(content, chance, oddity, index=None):
    """With one frame spoilt, and its checksum made good."""
    parts = frames_of(content)
    index = chance.randrange(len(parts)) if index is None else index
    tag, payload = parts[index]
    tree = msgspec.msgpack.decode(frames.inflated(payload) if tag == frames.LEVEL else payload)
    if tag == frames.STRETCH and chance.random() < 0.8:
        stretch = msgspec.msgpack.decode(frames.inflated(tree[-1]))
        spoil(stretch, chance, oddity)
        tree[-1] = frames.squeezed(stretch)
    else:
        spoil(tree, chance, oddity)
    payload = (frames.squeezed if tag == frames.LEVEL else msgspec.msgpack.encode)(tree)
    parts[index] = tag, payload
    return file_of(parts)
