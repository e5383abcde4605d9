"""A position in one generator's sequence, and the uniforms that a method sees from there."""

import functools
from typing import NamedTuple

import numpy as np

from variated.generators.base import Generator, Reader, Substream
from variated.generators.congruential import LONGEST_LEAD_IN
from variated.kernels.arrays import Floats

SMALLEST_UNIFORM = 1 / 2**54
LARGEST_UNIFORM = 1 - 1 / 2**53


class Source(NamedTuple):
    generator: Generator
    where: Substream
    offset: int
    antithetic: bool = False

    def raw(self) -> Reader:
        """The generator's own uniforms."""
        return self.generator.open(self.where, self.offset)

    def open(self, keep_zero: bool = False) -> Reader:
        """The uniforms after `adjusted`."""
        read = self.raw()
        if not (self.antithetic or self.generator.yields_zero):
            return read
        return lambda count: self.adjusted(read(count), keep_zero)

    def adjusted(self, uniforms: Floats, keep_zero: bool = False) -> Floats:
        """Replace 0 by half a step unless it is to be kept, then reflect if antithetic. Works in place."""
        if self.generator.yields_zero and not keep_zero:
            np.maximum(uniforms, 0.5 / self.generator.resolution, out=uniforms)
        if self.antithetic:
            np.subtract(1.0, uniforms, out=uniforms)
            if not keep_zero and self.generator.resolution > 2**52:
                # One less half of so small a step rounds to 1.
                np.minimum(uniforms, LARGEST_UNIFORM, out=uniforms)
        return uniforms

    def all_seen_after(self) -> int | None:
        """How many uniforms show everything the sequence will ever hold, if it is that short."""
        period = _period(self.generator, self.where)
        return None if period is None else period + LONGEST_LEAD_IN

    def warnings(self, next_offset: int) -> list[str]:
        """What is wrong with using the uniforms from here up to `next_offset`."""
        found: list[str] = []
        if next_offset == self.offset:
            return found
        length = self.generator.stream_length(self.where)
        if length is not None and next_offset > length:
            found.append(
                f"This draw runs into the next stream, which begins at offset {length}. "
                "Use philox or mrg32k3a for longer streams."
            )
        period = _period(self.generator, self.where)
        if period is not None and next_offset > period:
            found.append(
                f"This draw runs past the generator's period of {period}, so its uniforms repeat. "
                "Use philox or mrg32k3a for a longer period."
            )
        return found


@functools.lru_cache(maxsize=1024)
def _period(generator: Generator, where: Substream) -> int | None:
    return generator.period(where)
