"""The points of a Latin hypercube and of a scrambled Sobol sequence, from any row at the same cost."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, lazy_kernel
from variated.kernels.inline.bits import from_bits

Words = NDArray[np.uint64]
SOBOL_BITS = 52

_U32, _U64 = np.uint32, np.uint64
_GOLDEN = _U64(0x9E3779B97F4A7C15)
_BITS_OF_ONE = _U64(0x3FF << 52)
_STEP = 1 / 2**53
_CHUNK, _LOW_BITS = 1024, 7


@inline
def _mixed(word: Any) -> Any:
    """The output function of SplitMix64 (Steele, Lea and Flood, 2014)."""
    word = (word ^ (word >> _U64(30))) * _U64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> _U64(27))) * _U64(0x94D049BB133111EB)
    return word ^ (word >> _U64(31))


@inline
def _half_round(moved: Any, other: Any, count: int, key: Any, modulus: Any) -> None:
    """Adds a hash of `other` to `moved`. The casts keep the loop in 32-bit lanes."""
    first, second = _U32(key), _U32(key >> _U64(32))
    for i in range(count):
        word = _U32(_U32(other[i] ^ first) * _U32(0x85EBCA6B))
        word = _U32(_U32(_U32(word ^ (word >> _U32(15))) + second) * _U32(0xC2B2AE35))
        added = _U32(moved[i] + _U32((_U64(word) * _U64(modulus)) >> _U64(32)))
        moved[i] = min(added, _U32(added - modulus))


@inline
def _permute(high: Any, low: Any, count: int, key: Any, highs: int, lows: int, rounds: int) -> None:
    for _ in range(rounds):
        _half_round(high, low, count, _mixed(key + _GOLDEN), _U32(highs))
        key += _GOLDEN + _GOLDEN
        _half_round(low, high, count, _mixed(key), _U32(lows))


@lazy_kernel("void(f8[::1], u8, i8, i8, i8, i8, i8, i8)")
def _stratify(
    u: Floats, key: Any, size: int, start: int, row: int, highs: int, lows: int, rounds: int
) -> None:
    high, low = np.empty(_CHUNK, np.uint32), np.empty(_CHUNK, np.uint32)
    done = 0
    while done < u.size:
        if row == start + size:
            start = row
        count = min(_CHUNK, u.size - done, start + size - row)
        own_key = _mixed(key + _U64(start) * _GOLDEN)
        quotient, remainder = divmod(row - start, lows)
        for i in range(count):
            high[i], low[i] = quotient, remainder
            remainder += 1
            if remainder == lows:
                quotient, remainder = quotient + 1, 0
        _permute(high, low, count, own_key, highs, lows, rounds)
        for i in range(count):
            while np.int64(high[i]) * lows + np.int64(low[i]) >= size:
                _permute(high[i:], low[i:], 1, own_key, highs, lows, rounds)
        part = u[done : done + count]
        for i in range(count):
            stratum = np.float64(np.int32(high[i])) * lows + np.float64(np.int32(low[i]))
            part[i] = min(max((stratum + part[i]) / size, _STEP), 1.0 - _STEP)
        done, row = done + count, row + count


def stratify(u: Floats, key: int, size: int, start: int, row: int) -> None:
    """Moves the uniforms of the rows from `row` on into their strata. Hypercubes of `size` begin at `start`.

    A row's stratum is a keyed permutation of its place: a Feistel network on two digits, applied again
    until the result is below `size` (Black and Rogaway, 2002).
    """
    # With two odd moduli every round would be an even permutation.
    highs = 2 * (math.isqrt(size) // 2 + 1)
    lows = max(-(-size // highs), 2)
    # A round leaves two rows related with probability 1/lows, so small designs need more rounds.
    rounds = 2 + -(-16 // (lows.bit_length() - 1))
    _stratify(u, key, size, row - (row - start) % size, row, highs, lows, rounds)


@lazy_kernel("u8[::1](i8, u8[::1], u8[::1])")
def sobol_directions(polynomial: int, initial: Words, noise: Words) -> Words:
    """One dimension's direction numbers (Bratley and Fox, 1988) after Matoušek's linear scramble (1998)."""
    degree, numbers = initial.size, np.ones(SOBOL_BITS, np.uint64)
    numbers[:degree] = initial
    for k in range(degree, SOBOL_BITS if degree else 0):
        numbers[k] = numbers[k - degree]
        for back in range(1, degree + 1):
            if (polynomial >> (degree - back)) & 1:
                numbers[k] ^= numbers[k - back] << _U64(back)
    directions = np.zeros(SOBOL_BITS, np.uint64)
    for k in range(SOBOL_BITS):
        for digit in range(k + 1):
            # Each digit keeps its place, and flips a random set of the less significant ones.
            place = _U64(1) << _U64(SOBOL_BITS - 1 - digit)
            present = (numbers[k] >> _U64(k - digit)) & _U64(1)
            directions[k] ^= present * (place | (noise[digit] & (place - _U64(1))))
    return directions


@inline
def _sobol_column(out: Floats, directions: Words, shift: Any, row: int, lows: Words) -> None:
    for bit in range(_LOW_BITS):
        for i in range(1 << bit):
            lows[(1 << bit) + i] = lows[i] ^ directions[bit]
    word, known, done = _U64(shift >> _U64(64 - SOBOL_BITS)) | _BITS_OF_ONE, 0, 0
    while done < out.size:
        changed, bit = (row ^ known) >> _LOW_BITS, _LOW_BITS
        while changed:
            word ^= _U64(changed & 1) * directions[bit]
            changed, bit = changed >> 1, bit + 1
        low = row & (lows.size - 1)
        count = min(out.size - done, lows.size - low)
        for i in range(count):
            out[_U64(done + i)] = from_bits(word ^ lows[_U64(low + i)]) - (1.0 - _STEP)
        known, row, done = row, row + count, done + count


@lazy_kernel("void(f8[:, ::1], u8[:, ::1], u8[::1], i8)")
def sobol_points(columns: Floats, directions: Words, shifts: Words, row: int) -> None:
    """Point i is the XOR of the shift and the directions at i's set bits, at the middle of its 2^−52 cell."""
    lows = np.zeros(1 << _LOW_BITS, np.uint64)
    for index in range(len(columns)):
        _sobol_column(columns[index], directions[index], shifts[index], row, lows)
