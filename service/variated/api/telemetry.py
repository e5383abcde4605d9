"""The outermost middleware: a request id, a log line and metrics for each request."""

import itertools
import re
import secrets
import time

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from variated import logs
from variated.api import metrics
from variated.formats.media import JSON, Format
from variated.settings import Settings

#: nginx's status for a response that was not sent to its end. It appears only in logs and metrics.
CUT_SHORT = 499
_REQUEST_ID = b"x-request-id"
_PLAIN_ID = re.compile(rb"[\w.:-]{1,64}")
_NO_SNIFFING = (b"x-content-type-options", b"nosniff")
_LONGEST_LOGGED_PATH = 256


class Telemetry:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app = app
        self._log = logs.writer(settings) if settings.access_log else None
        self._id_prefix = secrets.token_hex(6).encode()
        self._numbers = itertools.count(1)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        began = time.perf_counter()
        request_id = self._request_id(scope)
        logs.REQUEST_ID.set(request_id.decode())
        promised = status = CUT_SHORT

        async def stamp(message: Message) -> None:
            nonlocal promised, status
            if message["type"] == "http.response.start":
                promised = message["status"]
                message["headers"] = [*message["headers"], (_REQUEST_ID, request_id), _NO_SNIFFING]
            elif not message.get("more_body"):
                status = promised
            await send(message)

        try:
            await self._app(scope, receive, stamp)
        finally:
            self._record(scope, status, time.perf_counter() - began)

    def _request_id(self, scope: Scope) -> bytes:
        for name, value in scope["headers"]:
            if name == _REQUEST_ID and _PLAIN_ID.fullmatch(value):
                return bytes(value)
        return b"%s-%d" % (self._id_prefix, next(self._numbers))

    def _record(self, scope: Scope, status: int, seconds: float) -> None:
        metrics.record(_operation_id(scope), status, seconds)
        if self._log is not None:
            # Neither headers nor the query are logged, so a key sent in the wrong place stays out too.
            fields = {
                "request_id": logs.REQUEST_ID.get(),
                "method": scope["method"],
                "path": scope["path"][:_LONGEST_LOGGED_PATH],
                "status": status,
                "microseconds": int(seconds * 1e6),
            }
            self._log("info", "request", fields)


def _operation_id(scope: Scope) -> str:
    operation = getattr(scope.get("route"), "operation_id", None)
    format: Format = scope.get("path_params", {}).get("format", JSON)
    return format.operation_id(operation) if operation else "other"
