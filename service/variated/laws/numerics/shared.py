"""Tables that depend only on a shape, kept for all the locations and scales that use them."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Protocol, TypeVar

from cachetools import LRUCache

_CAPACITY_BYTES = 32 << 20


class _Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


T = TypeVar("T", bound=_Sized)

_lock = threading.Lock()
_tables: LRUCache[Hashable, Any] = LRUCache(_CAPACITY_BYTES, lambda table: min(table.nbytes, _CAPACITY_BYTES))


def shared(key: Hashable, build: Callable[[], T]) -> T:
    with _lock:
        table: T | None = _tables.get(key)
    if table is None:
        # Outside the lock: two threads would build equal tables.
        table = build()
        with _lock:
            _tables[key] = table
    return table


def is_shared(key: Hashable) -> bool:
    with _lock:
        return key in _tables
