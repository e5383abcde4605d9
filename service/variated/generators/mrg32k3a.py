"""L'Ecuyer's MRG32k3a (1999), with the streams of L'Ecuyer, Simard, Chen and Kelton (2002)."""

import hashlib
import struct
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from variated.errors import InvalidInput
from variated.generators.base import Generator, Reader, Substream
from variated.kernels.arrays import Floats
from variated.kernels.compiler import kernel

_Word = np.uint64
_Words = NDArray[np.uint64]
_M1, _M2 = 4294967087, 4294944443
_A12, _A13, _A21, _A23 = 1403580, 810728, 527612, 1370589
_NORM = 2.328306549295727688e-10
_SUBSTREAM_BIT, _STREAM_BIT = 76, 127


def _doublings(last_row: list[int], modulus: int) -> _Words:
    """One component's step matrix to the powers 1, 2, 4…, as far as the last stream."""
    powers = [np.array([[0, 1, 0], [0, 0, 1], last_row], dtype=object)]
    while len(powers) < _STREAM_BIT + 32:
        powers.append(powers[-1] @ powers[-1] % modulus)
    return np.array(powers, dtype=_Word)


_JUMPS = np.stack([_doublings([_M1 - _A13, _A12, 0], _M1), _doublings([_M2 - _A23, 0, _A21], _M2)], axis=1)


@kernel("void(uint64[:, ::1], uint64[:, :, :, ::1], int64)")
def _jump(state: _Words, doublings: _Words, steps: int) -> None:
    for bit in range(min(len(doublings), 63)):
        if (steps >> bit) & 1:
            for part in range(2):
                modulus = _Word(_M2 if part else _M1)
                x, y, z = state[part, 0], state[part, 1], state[part, 2]
                for row in range(3):
                    total = doublings[bit, part, row, 0] * x % modulus
                    total += doublings[bit, part, row, 1] * y % modulus
                    state[part, row] = (total + doublings[bit, part, row, 2] * z % modulus) % modulus


@kernel("void(float64[::1], uint64[:, ::1])")
def _fill(out: Floats, state: _Words) -> None:
    m1, m2 = _Word(_M1), _Word(_M2)
    x0, x1, x2 = state[0, 0], state[0, 1], state[0, 2]
    y0, y1, y2 = state[1, 0], state[1, 1], state[1, 2]
    for index in range(out.size):
        x0, x1, x2 = x1, x2, (_Word(_A12) * x1 + _Word(_A13) * (m1 - x0)) % m1
        y0, y1, y2 = y1, y2, (_Word(_A21) * y2 + _Word(_A23) * (m2 - y0)) % m2
        gap = np.int64(x2) - np.int64(y2)
        # Adds m1 unless the gap is positive, without a branch that would be mispredicted half the time.
        out[index] = (gap + (((gap - 1) >> 63) & _M1)) * _NORM
    state[0, 0], state[0, 1], state[0, 2] = x0, x1, x2
    state[1, 0], state[1, 1], state[1, 2] = y0, y1, y2


def check_state(state: Sequence[int]) -> None:
    if len(state) != 6:
        raise InvalidInput(f"state must be six whole numbers, not {len(state)}.", "/state")
    for index, word in enumerate(state):
        modulus = _M1 if index < 3 else _M2
        if not 0 <= word < modulus:
            hint = " R shows large words as negative: add 4294967296 to those." if word < 0 else ""
            problem = f"Number {index + 1} of state must be from 0 to {modulus - 1}.{hint}"
            raise InvalidInput(problem, f"/state/{index}")
    if not any(state[:3]) or not any(state[3:]):
        raise InvalidInput("Each half of state needs a number that is not 0.", "/state")


def _hashed(seed: int) -> list[int]:
    """The raw states of neighbouring seeds would give correlated output."""
    words = struct.unpack_from(">6I", hashlib.sha256(seed.to_bytes(8, "big")).digest())
    return [1 + word % (_M2 - 1) for word in words]


class Mrg32k3a(Generator):
    description = "L'Ecuyer's combined generator, as in R, RngStreams, SSJ and ns-3. Takes a seed or a state."
    resolution = _M1

    def open(self, where: Substream, offset: int) -> Reader:
        state = np.array(where.state or _hashed(where.seed), dtype=_Word).reshape(2, 3)
        for bit, steps in ((_STREAM_BIT, where.stream), (_SUBSTREAM_BIT, where.substream), (0, offset)):
            _jump(state, _JUMPS[bit:], steps)

        def read(count: int) -> Floats:
            out = np.empty(count)
            _fill(out, state)
            return out

        return read
