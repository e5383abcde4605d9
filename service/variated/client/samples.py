"""Binary replies as arrays, and arrays as an endless supply of single values."""

import warnings
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import httpx
import numpy as np
from numpy.typing import NDArray

from variated.errors import InvalidInput, Unavailable

Values = NDArray[np.float64]
Distribution = Mapping[str, Any]
BLOCK = 65536


class DrawWarning(UserWarning):
    """The server has doubts about a draw, such as one that ran into the next stream."""


@dataclass(frozen=True)
class Sample:
    values: Values
    seed: int | None
    """None where the generator was given a `state`."""
    next_offset: int
    draw: int | None
    """Its number in the ledger, for a draw from a registered stream."""


def read_sample(reply: httpx.Response) -> Sample:
    headers = reply.headers
    if len(reply.content) != 8 * int(headers.get("Variated-Count", -1)):
        raise Unavailable("The reply does not hold the values it announces. Check the URL and any proxy.")
    if warning := headers.get("Variated-Warning"):
        warnings.warn(warning, DrawWarning, stacklevel=3)
    seed, draw = headers.get("Variated-Seed"), headers.get("Variated-Draw")
    return Sample(
        values=np.frombuffer(reply.content, "<f8").astype(np.float64),
        seed=int(seed) if seed else None,
        next_offset=int(headers["Variated-Next-Offset"]),
        draw=int(draw) if draw else None,
    )


def prefetched(fetch: Callable[[int], Values], block: int) -> Generator[float, None, None]:
    """The values of one `fetch(count)` after another, each made while the one before is being used."""
    if block < 1:
        raise InvalidInput(f"block must be at least 1, not {block}.")
    # An odd count would drop the last partner of a Box–Muller pair.
    count = block + block % 2
    with ThreadPoolExecutor(1, "variated-prefetch") as thread:
        coming = thread.submit(fetch, count)
        while True:
            values = coming.result()
            coming = thread.submit(fetch, count)
            yield from values.tolist()
