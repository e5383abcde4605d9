"""How kernels are compiled: for one signature, without fast-math, and cached where that is safe."""

import functools
import logging
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from variated.kernels import disk_cache

F = TypeVar("F", bound=Callable[..., Any])

_KERNEL_OPTIONS = {"nogil": True, "error_model": "numpy"}
_INLINE_OPTIONS = {
    "error_model": "numpy",
    "forceinline": True,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
}

logger = logging.getLogger(__name__)
_lock = threading.RLock()
_caching = True
#: The lazy kernels that this process has not compiled or loaded yet.
_pending: dict[Callable[..., Any], Callable[[], Any]] = {}


def kernel(signature: str) -> Callable[[F], F]:
    """Compile at import. A kernel uses only its own file and what that imports from `variated.kernels`."""
    return lambda function: _compile(function, signature)


def lazy_kernel(signature: str) -> Callable[[F], F]:
    """Compile at the first call, so that a rarely used kernel does not delay the start.

    That call can take seconds: keep it off the event loop until `is_compiled`. No kernel can call it.
    """

    def defer(function: F) -> F:
        compiled: F | None = None

        def load() -> F:
            nonlocal compiled
            with _lock:
                if compiled is None:
                    compiled = _compile(function, signature)
                    del _pending[call]
                return compiled

        @functools.wraps(function)
        def call(*arguments: Any) -> Any:
            return (load() if compiled is None else compiled)(*arguments)

        _pending[call] = load
        return cast(F, call)

    return defer


def is_compiled(*kernels: Callable[..., Any]) -> bool:
    """Whether all of these can be called at once. It never waits."""
    return not any(each in _pending for each in kernels)


def compile_lazy_kernels() -> None:
    """Compile every lazy kernel imported so far, as when filling a cache ahead of time."""
    for load in list(_pending.values()):
        load()


def inline(function: F) -> F:
    """A helper for kernels only: calling it from Python would compile during a request."""
    return cast(F, numba.njit(**_INLINE_OPTIONS)(function))


def _compile(function: F, signature: str) -> F:
    global _caching
    with _lock:
        if _caching:
            try:
                with disk_cache.entry(function, f"{_KERNEL_OPTIONS} {_INLINE_OPTIONS}") as folder:
                    return _compile_into(folder, function, signature)
            except OSError as error:
                _caching = False
                logger.warning(
                    "Cannot write the kernel cache (%s), so every start and worker compiles. "
                    "Make room, or set NUMBA_CACHE_DIR to a writable folder.",
                    error,
                )
        return cast(F, numba.njit(signature, **_KERNEL_OPTIONS)(function))


def _compile_into(folder: Path, function: F, signature: str) -> F:
    # Numba reads the folder from its global configuration; put it back for the host program's sake.
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return cast(F, numba.njit(signature, cache=True, **_KERNEL_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = previous
