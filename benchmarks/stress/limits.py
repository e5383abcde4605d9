"""Each default limit at a tenth, just under, and far over."""

import json
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from benchmarks.stress.watch import capped_server, fetch, require, watching
from tests.support.forms import EXAMPLES

_MIB = 2**20
_NORMAL = {"name": "normal"}
_LONGEST_REFUSAL_SECONDS = 5


class Limit(NamedTuple):
    name: str
    size: int
    far_over: int
    request: Callable[[int], Any]
    path: str = "/v1/variates.bin"


def _spread(size: int) -> list[float]:
    return np.random.default_rng(size).random(size).round(9).tolist()


def _draw(count: int = 1000, method: str = "inversion", **law: Any) -> dict[str, Any]:
    return {"distribution": law, "count": count, "method": method, "seed": 1}


def _padded(size: int) -> bytes:
    return json.dumps(_draw(**_NORMAL)).encode().ljust(size)


def _in_chunks(size: int) -> Iterator[bytes]:
    yield _padded(size % _MIB + _MIB)
    yield from [b" " * _MIB] * (size // _MIB - 1)


def _points(size: int, **law: Any) -> dict[str, Any]:
    # Short numbers, so that too many of them still fit in a body.
    return {"distribution": law, "at": _spread(size) if size <= 10**6 else [0.5] * size}


def _table(size: int) -> dict[str, Any]:
    values = _spread(size) if size <= 10**6 else [1] * size
    return _draw(name="discrete", values=values, weights=values)


def _gammas(size: int) -> list[dict[str, Any]]:
    return [{"name": "gamma", "shape": 1 + index / size, "scale": 1} for index in range(size)]


def _nested(depth: int) -> dict[str, Any]:
    law = _NORMAL
    for part in _gammas(depth):
        law = {"name": "mixture", "components": [law, part], "upper_tail": 0.01}
    return _draw(**law)


LIMITS = [
    Limit("Values", 10**9, 10**15, lambda size: _draw(size, name="exponential", mean=2)),
    Limit(
        "Uniforms",
        4 * 10**9,
        10**12,
        lambda size: _draw(size // 1000, "convolution", name="binomial", n=1000, p=0.5),
    ),
    Limit("Body bytes", 32 * _MIB, 320 * _MIB, _padded),
    Limit("Body bytes, chunked", 32 * _MIB, 320 * _MIB, _in_chunks),
    Limit("Table entries", 10**6, 5 * 10**6, _table),
    Limit("Points, normal cdf", 10**6, 6 * 10**6, lambda size: _points(size, **_NORMAL), "/v1/cdf"),
    Limit(
        "Points, slowest idf",
        10**6,
        6 * 10**6,
        lambda size: _points(size, **EXAMPLES["mixture"]),
        "/v1/idf",
    ),
    Limit("Components", 1000, 10**5, lambda size: _draw(name="mixture", components=_gammas(size))),
    Limit("Mixture depth", 8, 300, _nested),
    Limit("Poisson mean", 10**10, 10**30, lambda size: _draw(name="poisson", mean=size)),
    Limit("Binomial n", 10**10, 10**30, lambda size: _draw(name="binomial", n=size, p=0.5)),
]


def run() -> None:
    print(
        "| Limit | Size | Status | Processor | Memory added | Slowest /healthz |\n|---|--:|--:|--:|--:|--:|"
    )
    for limit in LIMITS:
        with capped_server() as server:
            for size in (max(1, limit.size // 10), limit.far_over, limit.size):
                body = limit.request(size)
                content = json.dumps(body).encode() if isinstance(body, dict) else body
                with watching(server) as cost:
                    reply = fetch(server.http, "POST", limit.path, content=content)
                print(f"| {limit.name} | {size:.3g} | {reply.status_code} | {cost} |", flush=True)
                if size == limit.far_over:
                    require(reply.status_code in (413, 422), "It was not refused.")
                    require(cost.seconds < _LONGEST_REFUSAL_SECONDS, "The refusal was slow.")
                elif not reply.is_success:
                    raise SystemExit(reply.text)
