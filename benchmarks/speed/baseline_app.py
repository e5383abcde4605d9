"""What uvicorn and FastAPI do at best: an empty route, and bytes that are ready made."""

from fastapi import FastAPI, Response
from starlette.types import Receive, Scope, Send

_READY = memoryview(bytes(range(256)) * 2**14)
_fastapi = FastAPI(openapi_url=None)


@_fastapi.get("/healthz")
async def empty() -> Response:
    return Response()


async def app(scope: Scope, receive: Receive, send: Send) -> None:
    """/bytes/SIZE/PIECE sends SIZE bytes, PIECE at a time."""
    if not scope.get("path", "").startswith("/bytes/"):
        await _fastapi(scope, receive, send)
        return
    size, piece = map(int, scope["path"].split("/")[2:])
    await send({"type": "http.response.start", "status": 200, "headers": [(b"content-length", b"%d" % size)]})
    for left in range(size, 0, -piece):
        await send({"type": "http.response.body", "body": _READY[: min(left, piece)], "more_body": True})
    await send({"type": "http.response.body"})
