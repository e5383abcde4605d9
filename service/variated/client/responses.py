"""Binary responses as arrays, each checked against its request."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import httpx
import numpy as np
from numpy.typing import NDArray

from variated.client.results import Recipe, Sample, Values, warn
from variated.errors import Unavailable


def read_rows(reply: httpx.Response, expected: Mapping[str, Any]) -> NDArray[np.float64]:
    """Of shape (count, width). `expected` holds the fields of the request that headers repeat."""
    headers, size = reply.headers, len(reply.content)
    count = int(headers.get("Variated-Count", -1))
    width = int(headers.get("Variated-Width", 1))
    if size != 8 * count * width:
        raise Unavailable("The response does not hold the values it announces. Check the URL and any proxy.")
    for field in ("count", "seed", "version"):
        asked, given = expected.get(field), headers.get(f"Variated-{field}")
        if isinstance(asked, int | np.integer) and given is not None and int(given) != asked:
            raise Unavailable(f"The response has {field} {given}, not {asked}. Check any proxy or cache.")
    warn(headers.get_list("Variated-Warning"))
    return np.frombuffer(reply.content, "<f8").astype(np.float64).reshape(count, width)


def read_sample(
    reply: httpx.Response, recipe: Callable[[], Recipe], expected: Mapping[str, Any] | None = None
) -> Sample:
    values = read_rows(reply, expected or {}).reshape(-1)
    seed, draw = reply.headers.get("Variated-Seed"), reply.headers.get("Variated-Draw")
    return Sample(
        values=Values.of(values, recipe),
        seed=int(seed) if seed else None,
        next_offset=int(reply.headers["Variated-Next-Offset"]),
        draw=int(draw) if draw else None,
    )


def recipe_of(reply: httpx.Response) -> Callable[[], Recipe]:
    """The request as it was sent, with what the server chose."""
    headers = {field: reply.headers.get(f"Variated-{field}") for field in ("seed", "revision")}
    return partial(_completed, reply.request.content, {field: int(v) for field, v in headers.items() if v})


def _completed(request: bytes, chosen: Mapping[str, int]) -> Recipe:
    return {field: value for field, value in json.loads(request).items() if value is not None} | dict(chosen)
