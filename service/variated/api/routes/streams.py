from dataclasses import replace
from typing import Any

from starlette.responses import Response

from variated.api.caching import NO_STORE
from variated.api.call import Call
from variated.api.replies import VALUE_HEADERS, batch_reply, json_reply
from variated.api.routing import Contract, Parameter, Router
from variated.api.schemas.registry import Ledger, RegisteredStream, StreamList, StreamVariates
from variated.errors import InvalidInput
from variated.fields import Model, parse
from variated.formats.media import ALL_FORMATS
from variated.registry.service import Registry
from variated.registry.streams import requests
from variated.registry.streams.planning import Drawn

router = Router("Streams", "Named streams with a cursor, and a ledger from which any draw can be replayed.")

_STREAM = "/v1/streams/{name}"
_NAME = Parameter("name", "1 to 128 letters, digits and `. _ - :`; case-sensitive", example="arrivals")
_KEY = Parameter(
    "Idempotency-Key", "Makes a retry safe: the same key gets the first answer and moves nothing"
)
_DRAW_NUMBER = Parameter("Variated-Draw", "The draw's number in the ledger, from 1", int)
_ON_STREAM = Contract(id="", summary="", parameters=[_NAME], reply=RegisteredStream, errors=[404, 422])
_OF_VALUES = replace(
    _ON_STREAM, reply=StreamVariates, reply_headers=[*VALUE_HEADERS, _DRAW_NUMBER], formats=ALL_FORMATS
)


class _Nothing(Model):
    """The query of a route that has none."""


def registry_of(call: Call) -> Registry:
    registry: Registry = call.app.state.registry
    return registry


@router.route(
    "PUT",
    _STREAM,
    replace(
        _ON_STREAM,
        id="createStream",
        summary="Register a stream",
        body=requests.StreamDefinition,
        example={"seed": 42, "description": "Customers arriving"},
        successes={200: "It exists and was created alike; its cursor is left alone", 201: "Created"},
        errors=[403, 409],
    ),
)
async def create_stream(call: Call) -> Response:
    """Safe to repeat. The stream's numbers depend on its name and seed, never on the order of creation."""
    definition = await call.read_body(requests.StreamDefinition, optional=True)
    stream, is_new = await registry_of(call).create(*_named(call), definition)
    return json_reply(stream.to_json(), 201 if is_new else 200)


@router.route("GET", _STREAM, replace(_ON_STREAM, id="getStream", summary="Show a stream and its cursor"))
async def get_stream(call: Call) -> Response:
    """`substream` and `offset` say where the next draw will start."""
    call.read_query(_Nothing)
    stream = await registry_of(call).get(*_named(call))
    return json_reply(stream.to_json(), headers=NO_STORE)


@router.route(
    "DELETE",
    _STREAM,
    replace(
        _ON_STREAM,
        id="deleteStream",
        summary="Delete a stream with its ledger",
        reply=None,
        successes={204: "Deleted"},
        errors=[403, 404, 422],
    ),
)
async def delete_stream(call: Call) -> Response:
    """The name is free at once. Export the stream first if its draws may be wanted again."""
    call.read_query(_Nothing)
    await registry_of(call).delete(*_named(call))
    return Response(status_code=204)


@router.route(
    "GET",
    "/v1/streams",
    Contract(id="listStreams", summary="List streams by name", query=requests.StreamPage, reply=StreamList),
)
async def list_streams(call: Call) -> Response:
    """Only the caller's own. Pass a page's `next` as `after`; the last page has none."""
    streams, more = await registry_of(call).streams(call.scope["owner"], call.read_query(requests.StreamPage))
    return _page({"streams": [stream.to_json() for stream in streams]}, streams[-1].name if more else None)


@router.route(
    "POST",
    _STREAM + "/variates",
    replace(
        _OF_VALUES,
        id="drawFromStream",
        summary="Draw at the cursor and move it",
        body=requests.StreamDraw,
        example={"distribution": {"name": "exponential", "mean": 2}, "count": 3},
        parameters=[_NAME, _KEY],
        errors=[403, 404, 409],
    ),
)
async def draw_from_stream(call: Call) -> Response:
    """The draw is in the ledger, on disk, before the first byte of the reply. A refusal moves nothing."""
    request = await call.read_body(requests.StreamDraw)
    return _values(call, await registry_of(call).draw(*_named(call), request, _key(call), call))


@router.route(
    "POST",
    _STREAM + "/seek",
    replace(
        _ON_STREAM,
        id="seekStream",
        summary="Move the cursor",
        body=requests.Seek,
        example={"next_substream": True},
        parameters=[_NAME, _KEY],
        errors=[403, 404],
    ),
)
async def seek_stream(call: Call) -> Response:
    """A rerun starts with a seek to offset 0, and a replication with a seek to its substream."""
    seek = await call.read_body(requests.Seek)
    stream = await registry_of(call).seek(*_named(call), seek, _key(call), call)
    return json_reply(stream.to_json())


@router.route(
    "GET",
    _STREAM + "/draws",
    replace(_ON_STREAM, id="listDraws", summary="Read the ledger", query=requests.LedgerPage, reply=Ledger),
)
async def list_draws(call: Call) -> Response:
    """A page can be shorter than `limit`. The ledger ends where `next` is absent."""
    stream, entries = await registry_of(call).ledger(*_named(call), call.read_query(requests.LedgerPage))
    more = entries and entries[-1].draw < stream.draws
    return _page({"draws": [entry.to_json(stream) for entry in entries]}, entries[-1].draw if more else None)


@router.route(
    "GET",
    _STREAM + "/draws/{draw}",
    replace(
        _OF_VALUES,
        id="replayDraw",
        summary="Get a draw's values again",
        parameters=[_NAME, Parameter("draw", _DRAW_NUMBER.description, int, example=1)],
        errors=[404, 409, 422],
    ),
)
async def replay_draw(call: Call) -> Response:
    """The same bits, made again from the recipe in the ledger. The cursor does not move."""
    call.read_query(_Nothing)
    number = parse(requests.DrawNumber, {"draw": call.path_params["draw"]}).draw
    return _values(call, await registry_of(call).replay(*_named(call), number, call))


def _named(call: Call) -> tuple[str, str]:
    return call.scope["owner"], requests.stream_name(call.path_params["name"])


def _key(call: Call) -> str | None:
    given = {value for name, value in call.scope["headers"] if name == b"idempotency-key"}
    if len(given) > 1:
        raise InvalidInput("The Idempotency-Key header is repeated. Give it once.")
    return requests.idempotency_key(given.pop()) if given else None


def _page(document: dict[str, Any], after: str | int | None) -> Response:
    return json_reply(document if after is None else {**document, "next": after}, headers=NO_STORE)


def _values(call: Call, drawn: Drawn) -> Response:
    # Not cacheable even as a replay: the name may be deleted and used again.
    headers = {**NO_STORE, _DRAW_NUMBER.name: str(drawn.number)}
    return batch_reply(call, drawn.batch, quick=drawn.quick, fields={"draw": drawn.number}, headers=headers)
