"""Streams with their ledgers, and studies, as JSON Lines, for backups and for moving servers."""

from collections.abc import AsyncIterator, Iterator

from fastapi import APIRouter
from fastapi.responses import StreamingResponse

from variated.api.caching import NO_STORE
from variated.api.dependencies import FromQuery, Owner, RegistryDep
from variated.api.openapi import errors, header, success
from variated.api.request import SMALL_RESPONSE_VALUES, ApiRequest
from variated.api.route import TolerantRoute
from variated.api.schemas.registry import ImportSummary
from variated.registry.manifest.reading import Line, LineReader
from variated.registry.streams.requests import ExportSelection

router = APIRouter(prefix="/v1/manifest", tags=["Manifests"], route_class=TolerantRoute)

# A manifest's size is not known beforehand, so each takes a place among the large transfers.
_LARGE = SMALL_RESPONSE_VALUES + 1
_PART_BYTES = 2**17


class JsonLines(StreamingResponse):
    media_type = "application/x-ndjson"


@router.get(
    "",
    operation_id="exportManifest",
    summary="Export streams and studies",
    response_class=JsonLines,
    responses=success(header("Variated-Warning", "Present if nothing matches")),
)
async def export_manifest(
    selection: FromQuery[ExportSelection], owner: Owner, registry: RegistryDep, request: ApiRequest
) -> JsonLines:
    """Safe under load. The last line counts the others, so a manifest that was cut off cannot be imported.

    Add `only=streams` or `only=studies` to the URL to export one kind.
    """
    await request.admit(_LARGE)
    warnings, pieces = await registry.export_manifest(owner, selection)
    headers = {"Variated-Warning": " ".join(warnings).encode("unicode_escape").decode()} if warnings else {}

    async def body() -> AsyncIterator[bytes]:
        if request.method == "GET":
            async for piece in pieces:
                request.require_client()
                yield piece

    return JsonLines(body(), headers=headers | NO_STORE)


@router.post(
    "",
    operation_id="importManifest",
    summary="Import streams and studies",
    responses=errors(403, 409),
    openapi_extra={"requestBody": {"content": {JsonLines.media_type: {}}}},
)
async def import_manifest(owner: Owner, registry: RegistryDep, request: ApiRequest) -> ImportSummary:
    """All or nothing, and harmless when repeated. A refusal names the line."""
    await request.admit(_LARGE)
    imported = await registry.import_manifest(owner, _parts_of(request), request)
    return ImportSummary(**imported.to_json())


async def _parts_of(request: ApiRequest) -> AsyncIterator[Iterator[Line]]:
    """Each part is decoded as it is iterated, which must be done in order and may be done on a thread."""
    # A recipe can grow when it is completed: 1 becomes 1.0.
    reader = LineReader(4 * request.settings.max_body_bytes, request.limits)
    data = bytearray()
    async for chunk in request.chunks(request.settings.max_manifest_bytes):
        data += chunk
        if len(data) >= _PART_BYTES:
            yield reader.read(bytes(data), last=False)
            data.clear()
    yield reader.read(bytes(data), last=True)
