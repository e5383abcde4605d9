"""The listening socket. A bad address is refused before `prepare`, and nobody can connect until after it."""

import errno
import os
import socket
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from variated.errors import InvalidInput

BACKLOG = 2048


@contextmanager
def tcp(host: str, port: int, prepare: Callable[[], None]) -> Iterator[socket.socket]:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    explained = f"Port {port} is in use on {host}", f"{host} port {port}", "--host or --port"
    with _explaining(*explained):
        listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    with listener:
        # On Windows this option would let two servers share the port.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, sys.platform != "win32")
        with _explaining(*explained):
            listener.bind((host, port))
        prepare()
        # Two servers that start together can both bind. The second to listen fails.
        with _explaining(*explained):
            listener.listen(BACKLOG)
        yield listener


@contextmanager
def unix(path: Path, prepare: Callable[[], None]) -> Iterator[socket.socket]:
    if not hasattr(socket, "AF_UNIX"):
        raise InvalidInput("This system has no Unix sockets. Use --port.")
    explained = f"{path} is in use", str(path), "--uds"
    with _explaining(*explained):
        _remove_if_abandoned(path)
    prepare()
    # Bound under another name, the path appears only once it answers, and no worker's event loop removes it.
    draft = path.with_name(f".{os.getpid()}")
    with socket.socket(socket.AF_UNIX) as listener:
        with _explaining(*explained):
            listener.bind(str(draft))
            try:
                listener.listen(BACKLOG)
                # As on loopback, any local user may connect. The folder's permissions can narrow that.
                draft.chmod(0o666)
                path.hardlink_to(draft)
            finally:
                draft.unlink()
        try:
            yield listener
        finally:
            listener.close()
            with suppress(OSError):
                _remove_if_abandoned(path)


def _remove_if_abandoned(path: Path) -> None:
    """Remove a socket that nothing listens on. Raise if anything else is there."""
    with socket.socket(socket.AF_UNIX) as probe:
        probe.settimeout(1)
        outcome = probe.connect_ex(str(path))
    if outcome == errno.ECONNREFUSED and path.is_socket():
        path.unlink(missing_ok=True)
    elif path.exists():
        raise FileExistsError(errno.EEXIST, "")


@contextmanager
def _explaining(in_use: str, address: str, options: str) -> Iterator[None]:
    try:
        yield
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) in (errno.EADDRINUSE, errno.EEXIST):
            raise InvalidInput(f"{in_use}. Stop what is using it, or change {options}.") from None
        raise InvalidInput(f"Cannot listen on {address}: {error}. Check {options}.") from None
