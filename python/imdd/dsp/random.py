"""Random numbers that are a function of a key and an index alone.

The index space is cut into tiles. SplitMix64 turns (key, tile) into the start and step of a 32-bit
progression, and a bijective mixer turns each term into a word. So any stretch of any stream can be
computed on its own, and buffer sizes and workers cannot change a result.
"""

from __future__ import annotations

import hashlib
from typing import Any

import numpy as np

from ..errors import require_integer
from .elementary import log, quarter_turns
from .jit import inlined, kernel
from .simd import LANES, as_floats, as_words, count_from, fma, load, sqrt, store, to_floats

TILE = 1024
_HALF = TILE // 2
MAX_SEED = 2**63 - 1


def stream_key(seed: int, purpose: str) -> np.int64:
    """The key of one stream. Streams with other seeds or other purposes are independent."""
    text = f"{require_integer('seed', seed, 0, MAX_SEED)}/{purpose}"
    return np.int64(int.from_bytes(hashlib.sha256(text.encode()).digest()[:8], "big") >> 1)


@kernel
def _split_mix(key: int, index: int) -> np.uint64:
    z = np.uint64(key) + np.uint64(index) * np.uint64(0x9E3779B97F4A7C15)
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@inlined
def _progression(key: int, index: int) -> tuple[Any, Any]:
    """The first ``LANES`` terms, and the step to the next ``LANES``."""
    z = _split_mix(key, index)
    step = z >> np.uint64(32) | np.uint64(1)
    return count_from(0) * step + z, step * np.uint64(LANES)


@inlined
def _mix(x: Any) -> Any:
    x = (x ^ (x >> 16)) * 0x7FEB352D
    x = (x ^ (x >> 15)) * 0x846CA68B
    return x ^ (x >> 16)


@inlined
def _uniform(high: Any, low: Any) -> Any:
    """A float in (0, 1] from 31 bits of one word and 16 of another: as small as 2⁻⁴⁸."""
    return fma(to_floats(high >> 1), 2.0**-31, fma(to_floats(low & 0xFFFF), 2.0**-47, 2.0**-48))


@kernel
def _word_tile(key: int, tile: int, out: np.ndarray) -> None:
    for half in range(2):
        terms, step = _progression(key, 2 * tile + half)
        for n in range(half * _HALF, (half + 1) * _HALF, LANES):
            store(out, n, as_floats(_mix(terms)))
            terms = terms + step


@kernel
def box_muller(tile: np.ndarray) -> None:
    """Turn the random bits in a float32 tile into unit normals, in place; they reach 8.1σ.

    Items n and n + TILE/2 form a pair. Two short loops keep more work in flight than one long one.
    """
    for n in range(0, _HALF, LANES):
        u = _uniform(as_words(load(tile, n)), as_words(load(tile, _HALF + n)))
        store(tile, n, log(u) * -2.0)
    for n in range(0, _HALF, LANES):
        angle = as_words(load(tile, _HALF + n))
        radius = as_floats(as_words(sqrt(load(tile, n))) ^ (angle & 0x80000000))
        cosine, sine = quarter_turns(to_floats(angle << 1) * 2.0**-31)
        store(tile, n, radius * cosine)
        store(tile, _HALF + n, radius * sine)


@kernel
def normal_tile(key: int, tile: int, out: np.ndarray) -> None:
    """Fill ``out`` (TILE float32) with the stream's normals from index ``tile·TILE`` on."""
    _word_tile(key, tile, out)
    box_muller(out)


@kernel
def label_tile(key: int, tile: int, size: int, out: np.ndarray) -> None:
    """Fill ``out`` (TILE uint8 or uint32) with the stream's labels, uniform in 0 … size−1."""
    terms, step = _progression(key, tile)
    for n in range(0, TILE, LANES):
        word = _mix(terms)
        # The top half of the 64-bit product word·size.
        store(out, n, ((word >> 16) * size + (((word & 0xFFFF) * size) >> 16)) >> 16)
        terms = terms + step


@inlined
def tile_span(start: int, done: int, total: int) -> tuple[int, int, int]:
    """The tile that holds index ``start + done``, the offset in it, and the items to take."""
    offset = (start + done) % TILE
    return (start + done) // TILE, offset, min(TILE - offset, total - done)


@kernel
def fill_normals(key: int, start: int, out: np.ndarray) -> None:
    """Fill float32 ``out`` with the stream's unit normals from index ``start`` on."""
    edge = np.empty(TILE, np.float32)
    done = 0
    while done < len(out):
        tile, offset, count = tile_span(start, done, len(out))
        normal_tile(key, tile, out[done:] if count == TILE else edge)
        if count < TILE:
            for n in range(count):
                out[done + n] = edge[offset + n]
        done += count


@kernel
def fill_labels(key: int, start: int, size: int, out: np.ndarray) -> None:
    """Fill ``out`` with the stream's labels from index ``start`` on."""
    edge = np.empty(TILE, out.dtype)
    done = 0
    while done < len(out):
        tile, offset, count = tile_span(start, done, len(out))
        label_tile(key, tile, size, out[done:] if count == TILE else edge)
        if count < TILE:
            for n in range(count):
                out[done + n] = edge[offset + n]
        done += count
