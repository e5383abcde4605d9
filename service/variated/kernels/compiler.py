"""How kernels are compiled: ahead of any request, without fast-math, and cached where that is safe."""

import hashlib
import os
import platform
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from llvmlite import binding as llvm

F = TypeVar("F", bound=Callable[..., Any])


def _cache_folder() -> Path | None:
    """A writable folder named after the inlined sources, because Numba watches only a kernel's own file.

    It is named after the CPU too. Numba keys its entries by CPU, but numbers their files without a lock, so
    two kinds of machine that first start together on one home folder could each get the other's code.
    """
    name, features = numba.config.CPU_NAME or llvm.get_host_cpu_name(), numba.config.CPU_FEATURES
    if features is None:
        # LLVM cannot list the features on every system.
        with suppress(RuntimeError):
            features = llvm.get_host_cpu_features().flatten()
    digest = hashlib.sha256(f"{platform.machine()} {name} {features}".encode())
    for source in [Path(__file__), *sorted(Path(__file__).with_name("inline").glob("*.py"))]:
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("variated")
    folder = Path(root) / digest.hexdigest()[:16]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder


CACHE_FOLDER = _cache_folder()


def kernel(signature: str) -> Callable[[F], F]:
    """Compile at import for exactly this signature. A kernel calls only its own file and `kernels.inline`."""

    def compile_now(function: F) -> F:
        # Numba reads the folder from its global configuration; put it back for the host program's sake.
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(CACHE_FOLDER)
        try:
            options = {"nogil": True, "error_model": "numpy", "cache": CACHE_FOLDER is not None}
            return cast(F, numba.njit(signature, **options)(function))
        finally:
            numba.config.CACHE_DIR = previous

    return compile_now


def inline(function: F) -> F:
    """A helper for kernels only: calling it from Python would compile during a request."""
    options = {"error_model": "numpy", "forceinline": True, "no_cpython_wrapper": True}
    return cast(F, numba.njit(no_cfunc_wrapper=True, **options)(function))
