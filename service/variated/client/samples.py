"""Binary replies as arrays."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import httpx
import numpy as np
from numpy.typing import NDArray

from variated.errors import Unavailable

Values = NDArray[np.float64]
Distribution = Mapping[str, Any]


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


def warn(message: str) -> None:
    warnings.warn(message, DrawWarning, stacklevel=4)


def read_sample(reply: httpx.Response) -> Sample:
    headers = reply.headers
    if len(reply.content) != 8 * int(headers.get("Variated-Count", -1)):
        raise Unavailable("The reply does not hold the values it announces. Check the URL and any proxy.")
    if warning := headers.get("Variated-Warning"):
        warn(warning)
    seed, draw = headers.get("Variated-Seed"), headers.get("Variated-Draw")
    return Sample(
        values=np.frombuffer(reply.content, "<f8").astype(np.float64),
        seed=int(seed) if seed else None,
        next_offset=int(headers["Variated-Next-Offset"]),
        draw=int(draw) if draw else None,
    )
