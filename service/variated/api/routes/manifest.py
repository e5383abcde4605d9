from collections.abc import AsyncIterator

from starlette.responses import Response, StreamingResponse

from variated.api.caching import NO_STORE
from variated.api.call import SMALL_REPLY_VALUES, Call
from variated.api.json_lines import parts_of
from variated.api.replies import json_reply
from variated.api.routes.streams import registry_of
from variated.api.routing import Contract, Router
from variated.api.schemas.registry import ImportSummary
from variated.errors import InvalidInput
from variated.registry.streams.requests import Selection

router = Router("Manifests", "Streams with their ledgers as JSON Lines, for backups and for moving servers.")

_MEDIA_TYPE = "application/x-ndjson"


@router.route(
    "GET",
    "/v1/manifest",
    Contract(id="exportManifest", summary="Export streams", query=Selection, reply=_MEDIA_TYPE),
)
async def export_manifest(call: Call) -> Response:
    """Safe under load. The last line counts the others, so a manifest that was cut off cannot be imported."""
    selection = call.read_query(Selection)
    await _admit_as_large(call)
    pieces = registry_of(call).export_manifest(call.scope["owner"], selection.prefix)
    header = await anext(pieces)

    async def body() -> AsyncIterator[bytes]:
        if call.method == "GET":
            yield header
            async for piece in pieces:
                call.require_client()
                yield piece

    return StreamingResponse(body(), headers=NO_STORE, media_type=_MEDIA_TYPE)


@router.route(
    "POST",
    "/v1/manifest",
    Contract(
        id="importManifest",
        summary="Import streams",
        body=_MEDIA_TYPE,
        reply=ImportSummary,
        errors=[403, 409],
    ),
)
async def import_manifest(call: Call) -> Response:
    """All or nothing, and harmless when repeated. A refusal names the line."""
    if call.scope["query_string"]:
        raise InvalidInput("An import takes no query string. Choose streams by prefix when you export them.")
    await _admit_as_large(call)
    imported = await registry_of(call).import_manifest(call.scope["owner"], parts_of(call), call)
    return json_reply(imported._asdict())


async def _admit_as_large(call: Call) -> None:
    """A manifest's size is not known beforehand, so each takes a place among the large transfers."""
    await call.admit(SMALL_REPLY_VALUES + 1)
