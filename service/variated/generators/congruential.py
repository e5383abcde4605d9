"""Linear congruential generators: x ← (a·x + c) mod m, u = x/m."""

import functools

import numpy as np
from pydantic import Field

from variated.fields import Model
from variated.generators.base import Generator, Reader, Substream
from variated.generators.factoring import prime_factors
from variated.kernels.arrays import Floats, Integers
from variated.kernels.compiler import inline, kernel

LONGEST_LEAD_IN = 53
"""A sequence whose multiplier shares a factor with m is on its cycle after this many steps."""
_STRIDE = 256
_Word = np.uint64


class LcgSettings(Model):
    """The constants of x ← (a·x + c) mod m."""

    a: int = Field(ge=1, lt=2**53, description="Multiplier")
    c: int = Field(0, ge=0, lt=2**53, description="Increment")
    m: int = Field(ge=2, le=2**53, description="Modulus")


@inline
def _step(a: int, c: int, m: int, x: int) -> int:
    """Exact: doubles guess the quotient to within a few, so the wrapped 64-bit remainder is the true one."""
    rest = int(np.int64(_Word(a) * _Word(x) + _Word(c) - _Word(int(a * (x / m))) * _Word(m)))
    rest -= int(rest * (1 / m)) * m
    rest += m if rest < 0 else 0
    rest += m if rest < 0 else 0
    return rest - (m if rest >= m else 0)


@kernel("int64(float64[::1], int64[::1], int64[::1], int64, int64)")
def _fill(out: Floats, multipliers: Integers, increments: Integers, m: int, x: int) -> int:
    # A whole stride is computed from one state, so that its values do not wait for each other.
    for first in range(0, out.size, _STRIDE):
        stride = out[first : first + _STRIDE]
        for index in range(stride.size):
            stride[index] = _step(multipliers[index], increments[index], m, x) / m
        x = _step(multipliers[stride.size - 1], increments[stride.size - 1], m, x)
    return x


class Congruential(Generator):
    streams = 1
    substreams = 1
    yields_zero = True
    teaching = True

    def __init__(self, m: int, a: int, c: int) -> None:
        self._m, self._a, self._c = m, a % m, c % m
        self.resolution = m
        self.seeds = range(0 if self._c else 1, m)
        self.description = f"x ← ({a}·x + {c}) mod {m}, u = x/m."

    def open(self, where: Substream, offset: int) -> Reader:
        x = self._after(self._origin(where), offset)

        def read(count: int) -> Floats:
            nonlocal x
            out = np.empty(count)
            x = _fill(out, *self._strides, self._m, x)
            return out

        return read

    def period(self, where: Substream) -> int:
        x = self._after(self._origin(where), LONGEST_LEAD_IN)
        period, primes = self._period_multiple
        for prime in primes:
            while period % prime == 0 and self._after(x, period // prime) == x:
                period //= prime
        return period

    def _origin(self, where: Substream) -> int:
        return where.seed

    def _after(self, x: int, steps: int) -> int:
        """a^n·x + c·(a^n − 1)/(a − 1), with the division done exactly in a wider modulus."""
        m, a, c = self._m, self._a, self._c
        if a == 0:
            return c if steps else x
        if a == 1:
            return (x + c * steps) % m
        power = pow(a, steps, m * (a - 1))
        return (power * x + c * ((power - 1) // (a - 1))) % m

    @functools.cached_property
    def _strides(self) -> tuple[Integers, Integers]:
        """The multipliers and increments that take 1, 2, 3… steps at once."""
        multipliers, increments = [self._a], [self._c]
        while len(multipliers) < _STRIDE:
            multipliers.append(multipliers[-1] * self._a % self._m)
            increments.append((increments[-1] * self._a + self._c) % self._m)
        return np.array(multipliers, dtype=np.int64), np.array(increments, dtype=np.int64)

    @functools.cached_property
    def _period_multiple(self) -> tuple[int, set[int]]:
        """A number that every cycle's length divides, and its prime factors."""
        multiple, primes = self._m, prime_factors(self._m)
        for prime in sorted(primes):
            multiple *= prime - 1
            primes |= prime_factors(prime - 1)
        return multiple, primes


class Lehmer(Congruential):
    """The generator and streams of Park and Geyer's rngs library."""

    streams = 256
    _STREAM_MULTIPLIER = 22925
    _STREAM_LENGTH = 8_367_782

    def __init__(self) -> None:
        super().__init__(m=2**31 - 1, a=48271, c=0)
        self.description += " The 256 streams of Park and Geyer's rngs library."

    def period(self, where: Substream) -> int:
        return self._m - 1

    def stream_length(self, where: Substream) -> int:
        if where.stream == self.streams - 1:
            return self.period(where) - where.stream * self._STREAM_LENGTH
        return self._STREAM_LENGTH

    def _origin(self, where: Substream) -> int:
        return where.seed * pow(self._STREAM_MULTIPLIER, where.stream, self._m) % self._m
