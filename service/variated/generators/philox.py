"""Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011): a keyed permutation of a counter."""

import numpy as np

from variated.generators.base import Generator, Reader, Substream
from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, kernel

_Word = np.uint64
_LOW = _Word(0xFFFFFFFF)
_HALF = _Word(32)
_MULTIPLIER_0, _MULTIPLIER_1 = _Word(0xD2511F53), _Word(0xCD9E8D57)
_KEY_STEP_0, _KEY_STEP_1 = _Word(0x9E3779B9), _Word(0xBB67AE85)
_BITS_OF_ONE = _Word(0x3FF << 52)
_JUST_BELOW_ONE = 1 - 1 / 2**53


@inline
def _uniform(low: _Word, high: _Word) -> float:
    """((x >> 12) + 0.5) / 2^52 exactly, without the integer conversion that AVX2 lacks."""
    fraction = ((high << _HALF) | (low & _LOW)) >> _Word(12)
    return _Word(fraction | _BITS_OF_ONE).view(np.float64) - _JUST_BELOW_ONE


@kernel("void(float64[::1], uint64, uint64, uint64, uint64)")
def _fill(out: Floats, seed: int, stream: int, substream: int, first_block: int) -> None:
    # Each 32-bit word lives in a 64-bit lane whose upper half is junk. Masking only where a word is
    # multiplied costs nothing, because the vector multiply ignores that half anyway.
    for index in range(out.size // 2):
        block = _Word(first_block) + _Word(index)
        w0, w1, w2, w3 = block, block >> _HALF, _Word(substream), _Word(stream)
        key0, key1 = _Word(seed), _Word(seed) >> _HALF
        for _ in range(10):
            product0, product1 = (w0 & _LOW) * _MULTIPLIER_0, (w2 & _LOW) * _MULTIPLIER_1
            w0, w1 = (product1 >> _HALF) ^ w1 ^ key0, product1
            w2, w3 = (product0 >> _HALF) ^ w3 ^ key1, product0
            key0, key1 = key0 + _KEY_STEP_0, key1 + _KEY_STEP_1
        out[2 * index] = _uniform(w0, w1)
        out[2 * index + 1] = _uniform(w2, w3)


class Philox(Generator):
    description = "Philox4x32-10, the default: the fastest, with streams that are disjoint by construction."
    resolution = 2**52

    def open(self, where: Substream, offset: int) -> Reader:
        def read(count: int) -> Floats:
            nonlocal offset
            skipped = offset & 1
            pairs = np.empty((skipped + count + 1) & ~1)
            _fill(pairs, where.seed, where.stream, where.substream, offset >> 1)
            offset += count
            return pairs[skipped : skipped + count]

        return read
