"""NumPy's PCG64 (O'Neill, 2014). NumPy promises that a bit generator's raw output never changes."""

import numpy as np

from variated.generators.base import Generator, Reader, Substream
from variated.kernels.arrays import Floats


class Pcg64(Generator):
    description = "NumPy's default bit generator: stream 0, substream 0 is default_rng(seed).random()."
    resolution = 2**53
    yields_zero = True

    def open(self, where: Substream, offset: int) -> Reader:
        spawn_key = (where.stream, where.substream) if where.stream or where.substream else ()
        bits = np.random.PCG64(np.random.SeedSequence(where.seed, spawn_key=spawn_key))
        bits.advance(offset)

        def read(count: int) -> Floats:
            words = bits.random_raw(count)
            words >>= np.uint64(11)
            return np.multiply(words.view(np.int64), 1 / self.resolution, dtype=np.float64)

        return read
