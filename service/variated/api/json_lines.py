"""A body of JSON Lines of any length, in whichever encoding and with whichever line ends it was saved."""

from collections.abc import AsyncIterator, Iterator

from variated.api.request import ApiRequest
from variated.registry.manifest.reading import Line, LineReader

_PART_BYTES = 2**17


async def parts_of(request: ApiRequest) -> AsyncIterator[Iterator[Line]]:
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
