import socket
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.support.server import free_port
from variated.errors import InvalidInput
from variated.server import listeners

needs_unix = pytest.mark.skipif(not hasattr(socket, "AF_UNIX"), reason="needs Unix sockets")


@pytest.fixture
def path():
    # pytest's own folders can be too long for a socket's name.
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder, "v.sock")


def nothing():
    pass


def test_of_two_starts_on_one_port_the_slower_is_told():
    port = free_port()
    with ExitStack() as rival, pytest.raises(InvalidInput, match=f"Port {port} is in use"):

        def overtake():
            rival.enter_context(listeners.tcp("127.0.0.1", port, nothing))

        rival.enter_context(listeners.tcp("127.0.0.1", port, overtake))


@needs_unix
def test_so_is_the_slower_of_two_on_one_socket(path):
    with ExitStack() as rival, socket.socket(socket.AF_UNIX) as client:

        def overtake():
            rival.enter_context(listeners.unix(path, nothing))

        for prepare in (overtake, pytest.fail):
            with pytest.raises(InvalidInput, match="is in use"):
                rival.enter_context(listeners.unix(path, prepare))
        client.connect(str(path))
    assert list(path.parent.iterdir()) == []


@needs_unix
def test_a_dead_servers_socket_is_replaced(path):
    with socket.socket(socket.AF_UNIX) as dead:
        dead.bind(str(path))
    with listeners.unix(path, nothing), socket.socket(socket.AF_UNIX) as client:
        client.connect(str(path))


@needs_unix
@pytest.mark.parametrize("name", ["notes.txt", "missing/v.sock", "v" * 200])
def test_a_path_that_cannot_be_a_socket_is_refused_and_left_alone(path, name):
    notes = path.with_name("notes.txt")
    notes.write_text("kept")
    with pytest.raises(InvalidInput, match="--uds"), listeners.unix(path.parent / name, nothing):
        pass
    assert notes.read_text() == "kept"
