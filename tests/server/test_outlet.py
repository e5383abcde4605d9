import asyncio
import socket

import numpy as np
import uvloop

from variated.server.outlet import Outlet

HEAD = b"HTTP/1.1 200 OK\r\n\r\n"


def received(use):
    """What arrives, up to the end of the connection, while `use` writes through an outlet."""

    async def run():
        ours, theirs = socket.socketpair()
        transport, _ = await asyncio.get_running_loop().connect_accepted_socket(asyncio.Protocol, ours)
        reader, writer = await asyncio.open_connection(sock=theirs)
        reading = asyncio.create_task(reader.read())
        await use(Outlet(transport))
        data = await reading
        writer.close()
        return data

    return uvloop.run(run())


def test_bytes_keep_their_order_whatever_the_socket_takes_at_once():
    chance = np.random.default_rng(1)
    sizes = chance.choice([0, 1, 5000, 2**16 - 1, 2**16, 2**20], 200)
    pieces = [HEAD if chance.random() < 0.2 else chance.bytes(size) for size in sizes]

    async def use(outlet):
        for piece in pieces:
            outlet.write(memoryview(piece) if chance.random() < 0.5 else piece)
            while chance.random() < 0.7:
                await asyncio.sleep(0)
        outlet.close()

    assert received(use) == b"".join(pieces)


def test_a_head_with_no_body_is_sent_before_closing():
    async def use(outlet):
        outlet.write(HEAD)
        outlet.close()

    assert received(use) == HEAD


def test_a_head_is_dropped_with_a_broken_connection():
    async def use(outlet):
        outlet.write(HEAD)
        outlet.abort()
        await asyncio.sleep(0)
        outlet.flush()

    assert received(use) == b""
