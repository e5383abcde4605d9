"""Where Numba keeps each compiled kernel, with the checks that Numba leaves out.

It watches only a kernel's own file, and it runs whatever machine code it finds, damaged or not.
"""

import ast
import hashlib
import inspect
import logging
import os
import platform
import secrets
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
import platformdirs
from llvmlite import binding as llvm

_KERNELS = Path(__file__).parent
_PACKAGE = "variated.kernels."
_CHECKSUM = ".sha256"

logger = logging.getLogger(__name__)


@contextmanager
def entry(function: Callable[..., Any], options: str) -> Iterator[Path]:
    """A writable folder for this kernel alone, holding only intact files. Raises OSError if there is none."""
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("variated")
    source = Path(inspect.getfile(function))
    folder = Path(root, _machine(), f"{source.stem}-{_version(source, options)}", function.__name__)
    folder.mkdir(parents=True, exist_ok=True)
    # Numba would turn to a folder of its own choice, where an old kernel could pass for the current one.
    tempfile.TemporaryFile(dir=folder).close()
    for file in _files(folder):
        recorded = _recorded_checksum(file)
        if recorded != _checksum(file):
            file.unlink(missing_ok=True)
            # With no record, its writer was stopped or is still at work.
            if recorded is not None:
                _warn_of_damage(root)
    before = {file: _checksum(file) for file in _files(folder)}
    yield folder
    for file in _files(folder):
        if (checksum := _checksum(file)) != before.get(file):
            _write(file.with_name(file.name + _CHECKSUM), checksum)


@cache
def _machine() -> str:
    """Numba keys its entries by CPU, but numbers their files without a lock.

    So two kinds of machine that first start together on one home folder could each get the other's code.
    """
    name, features = numba.config.CPU_NAME or llvm.get_host_cpu_name(), numba.config.CPU_FEATURES
    if features is None:
        # LLVM cannot list the features on every system.
        with suppress(RuntimeError):
            features = llvm.get_host_cpu_features().flatten()
    return _short_hash(f"{platform.machine()} {name} {features} {numba.__version__}".encode())


@cache
def _version(source: Path, options: str) -> str:
    """Changes with the file, and with every file of this package that it imports, however indirectly."""
    found = [source]
    for file in found:
        found += sorted(_imported_by(file) - set(found))
    return _short_hash(b"\0".join([options.encode(), bytes(source), *(file.read_bytes() for file in found)]))


@cache
def _imported_by(source: Path) -> set[Path]:
    names = []
    for node in ast.parse(source.read_bytes()).body:
        if isinstance(node, ast.ImportFrom):
            names += [str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
    # The compiler counts through its options.
    ours = {name.removeprefix(_PACKAGE) for name in names if name.startswith(_PACKAGE)} - {"compiler"}
    return {file for name in ours if (file := _KERNELS / f"{name.replace('.', '/')}.py").is_file()}


def _short_hash(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def _files(folder: Path) -> list[Path]:
    return list(folder.glob("*/*.nb[ic]"))


def _checksum(file: Path) -> bytes:
    """Empty if another process has just removed the file."""
    try:
        return hashlib.sha256(file.read_bytes()).hexdigest().encode()
    except FileNotFoundError:
        return b""


def _recorded_checksum(file: Path) -> bytes | None:
    try:
        return file.with_name(file.name + _CHECKSUM).read_bytes()
    except FileNotFoundError:
        return None


def _write(file: Path, data: bytes) -> None:
    draft = file.with_name(f"{secrets.token_hex(8)}.tmp")
    try:
        draft.write_bytes(data)
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _warn_of_damage(root: str) -> None:
    logger.warning("The kernel cache in %s was damaged. Compiling again.", root)
