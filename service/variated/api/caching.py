"""A seeded GET never changes, so it can be cached for ever. An unseeded one must never be."""

import hashlib
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from fastapi import Response

from variated.api.openapi import Responses, header, success
from variated.api.request import ApiRequest
from variated.methods import LATEST_REVISION

NO_STORE = {"Cache-Control": "no-store"}
_HEADERS = header("Cache-Control", "`immutable` when seeded, otherwise `no-store`") | header(
    "ETag", "Present when seeded; send it as If-None-Match to get 304"
)
# A later release may add fields around the values, or correct those of a recipe that names no revision.
_RELEASE = f"{version('variated')} {LATEST_REVISION}".encode()
_YEAR_SECONDS = 365 * 24 * 3600


async def no_store(response: Response) -> None:
    """A dependency, for an endpoint that returns a model."""
    response.headers.update(NO_STORE)


def cacheable(headers: Mapping[str, Any]) -> Responses:
    """The `responses` of a GET that uses `headers_for`, and sends these headers too."""
    current = {"description": "The copy named by If-None-Match is current", "headers": _HEADERS}
    return success({**headers, **_HEADERS}) | {304: current}


def headers_for(request: ApiRequest, seeded: bool) -> dict[str, str]:
    if not seeded:
        return NO_STORE
    asked = b"%s %s?%s" % (_RELEASE, request.scope["path"].encode(), request.scope["query_string"])
    audience = "private" if request.settings.keys else "public"
    return {
        "ETag": f'"{hashlib.blake2b(asked, digest_size=16).hexdigest()}"',
        "Cache-Control": f"{audience}, max-age={_YEAR_SECONDS}, immutable",
    }


def not_modified(request: ApiRequest, headers: Mapping[str, str]) -> Response | None:
    """A 304, if the client has the response with these headers."""
    is_current = "ETag" in headers and headers["ETag"] in request.header(b"if-none-match")
    return Response(status_code=304, headers=headers) if is_current else None
