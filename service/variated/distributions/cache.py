"""Resolved distributions, kept while they fit in a fixed number of bytes."""

import hashlib
import threading
from contextlib import suppress

import orjson
from cachetools import LRUCache

from variated.distributions.model import Distribution
from variated.distributions.resolved import Resolved
from variated.errors import InvalidInput

_CAPACITY_BYTES = 256 << 20
# A parsed parameter is a Python object, several times the size of its JSON.
_SPEC_BYTES_PER_CHARACTER = 8

_QUICK_TO_RESOLVE = frozenset(
    [
        "beta",
        "cauchy",
        "chi_square",
        "erlang",
        "exponential",
        "gamma",
        "gumbel",
        "inverse_gamma",
        "logistic",
        "lognormal",
        "normal",
        "pareto",
        "pert",
        "rayleigh",
        "student",
        "weibull",
    ]
)
_SLOW_MODIFIERS = frozenset(["lower", "upper", "lower_tail", "upper_tail", "round"])

_lock = threading.Lock()
_cache: LRUCache[bytes, tuple[Resolved, int]] = LRUCache(_CAPACITY_BYTES, getsizeof=lambda entry: entry[1])


# A request asks about one distribution several times in a row.
_latest: tuple[Distribution | None, bytes, int] = None, b"", 0


def _key(spec: Distribution) -> tuple[bytes, int]:
    """The key, and the length of the JSON."""
    global _latest
    known, key, length = _latest
    if known is not spec:
        text = orjson.dumps(spec.to_json())
        key, length = text if len(text) < 256 else hashlib.sha256(text).digest(), len(text)
        _latest = spec, key, length
    return key, length


def _cached(key: bytes) -> Resolved | None:
    with _lock:
        entry = _cache.get(key)
    return entry[0] if entry else None


def resolve(spec: Distribution) -> Resolved:
    key, length = _key(spec)
    if resolved := _cached(key):
        return resolved
    resolved = Resolved(spec)
    size = min(resolved.nbytes + _SPEC_BYTES_PER_CHARACTER * length, _CAPACITY_BYTES)
    with _lock:
        return _cache.setdefault(key, (resolved, size))[0]


def is_ready(spec: Distribution) -> bool:
    """Whether drawing by inversion needs no set-up."""
    resolved = _cached(_key(spec)[0])
    if resolved is None and spec.name in _QUICK_TO_RESOLVE and _SLOW_MODIFIERS.isdisjoint(spec.to_json()):
        # It may need no table, or only that of a shape which has been drawn at another location or scale.
        with suppress(InvalidInput):
            resolved = resolve(spec)
    return resolved is not None and resolved.is_ready
