"""What every generator provides."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

from variated.fields import MAX_SAFE_INTEGER
from variated.kernels.arrays import Floats

MOST_STREAMS = 2**32

Reader = Callable[[int], Floats]
"""Returns the next so many uniforms in a fresh array."""


class Substream(NamedTuple):
    """One sequence of a generator. `state` stands in for `seed` where the generator takes one."""

    seed: int
    stream: int
    substream: int
    state: tuple[int, ...] | None = None


class Generator(ABC):
    description: str
    resolution: int
    """How many different uniforms there are."""
    seeds = range(MAX_SAFE_INTEGER + 1)
    streams = MOST_STREAMS
    substreams = MOST_STREAMS
    yields_zero = False
    teaching = False

    @abstractmethod
    def open(self, where: Substream, offset: int) -> Reader:
        """Start reading after `offset` uniforms, in O(log offset) time."""

    def period(self, where: Substream) -> int | None:
        """After how many uniforms the sequence repeats, if an offset can reach that far."""
        return None

    def stream_length(self, where: Substream) -> int | None:
        """After how many uniforms another stream begins, if an offset can reach that far."""
        return None
