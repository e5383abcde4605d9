"""Slow set-ups, kept by content, because clients read one input in thousands of small parts."""

import hashlib
import threading
from collections.abc import Callable
from typing import Any, Generic, Protocol, TypeVar

import orjson
from cachetools import LRUCache

_ENTRY_BYTES = 1 << 12


class _Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


T = TypeVar("T", bound=_Sized)


class SetupCache(Generic[T]):
    """Holds the most recently used values that fit in `capacity` bytes."""

    def __init__(self, capacity: int) -> None:
        self._lock = threading.Lock()
        self._values: LRUCache[bytes, T] = LRUCache(
            capacity, getsizeof=lambda value: min(value.nbytes + _ENTRY_BYTES, capacity)
        )

    def get(self, content: Any, build: Callable[[], T]) -> T:
        """`content` is JSON, with arrays allowed, of everything that `build` depends on."""
        key = hashlib.sha256(orjson.dumps(content, option=orjson.OPT_SERIALIZE_NUMPY)).digest()
        with self._lock:
            value = self._values.get(key)
        if value is None:
            # Outside the lock: two threads would build equal values, and neither waits for another's.
            value = build()
            with self._lock:
                self._values[key] = value
        return value
