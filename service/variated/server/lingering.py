"""Ending a connection whose response came before the whole request had arrived."""

import asyncio
from contextlib import suppress

from starlette.types import ASGIApp, Message, Receive, Scope, Send

_SILENCE_SECONDS = 5


async def serve_lingering(app: ASGIApp, scope: Scope, receive: Receive, send: Send) -> None:
    """After an early response, hear out a client whose connection cannot be used again.

    One that sent `Expect` may now skip its body, and its next request would be read in that place. And
    closing on one that is still sending would reset the connection, and lose it the response.
    """
    headers = dict(scope["headers"])
    unread = b"transfer-encoding" in headers or headers.get(b"content-length", b"0") != b"0"
    closing = scope["http_version"] == "1.0" or b"close" in headers.get(b"connection", b"").lower()
    if not (unread and (closing or b"expect" in headers)):
        await app(scope, receive, send)
        return

    async def watched_receive() -> Message:
        nonlocal unread
        message = await receive()
        unread = message.get("more_body", False)
        return message

    async def lingering_send(message: Message) -> None:
        if unread and message["type"] == "http.response.start":
            message = {**message, "headers": [*message["headers"], (b"connection", b"close")]}
        elif unread and not message.get("more_body"):
            await send({**message, "more_body": True})
            with suppress(TimeoutError):
                while unread:
                    await asyncio.wait_for(watched_receive(), _SILENCE_SECONDS)
            message = {"type": "http.response.body"}
        await send(message)

    await app(scope, watched_receive, lingering_send)
