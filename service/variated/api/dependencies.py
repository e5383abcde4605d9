"""What an endpoint can ask for in its signature."""

from typing import Annotated, Any

from fastapi import Body, Depends, Header, Request

from variated.api.request import ApiRequest
from variated.errors import InvalidInput
from variated.fields import M
from variated.registry.service import Registry
from variated.registry.streams.requests import idempotency_key
from variated.settings import Settings

# Each is `async`, because FastAPI would send a plain function to a thread.


async def get_settings(request: ApiRequest) -> Settings:
    return request.settings


async def get_registry(request: Request) -> Registry:
    registry: Registry = request.app.state.registry
    # Mounted in another application, there was no lifespan to start this.
    registry.keep_tidy()
    return registry


async def get_owner(request: ApiRequest) -> str:
    """Whose stored things the request may see. `TolerantRoute` checks the key, and the origin of a change."""
    return request.owner


async def get_idempotency_key(
    request: ApiRequest,
    key: Annotated[
        str | None,
        Header(
            alias="Idempotency-Key",
            description="Makes a retry safe: the same key gets the first answer and moves nothing",
        ),
    ] = None,
) -> str | None:
    if key is None:
        return None
    given = {value for name, value in request.scope["headers"] if name == b"idempotency-key"}
    if len(given) > 1:
        raise InvalidInput("The Idempotency-Key header is repeated. Give it once.")
    return idempotency_key(given.pop())


async def get_query(request: ApiRequest) -> Any:
    return request.decoded_query


FROM_QUERY = Depends(get_query)
SettingsDep = Annotated[Settings, Depends(get_settings)]
RegistryDep = Annotated[Registry, Depends(get_registry)]
Owner = Annotated[str, Depends(get_owner)]
IdempotencyKey = Annotated[str | None, Depends(get_idempotency_key)]
#: A model read from the URL, as in `page: FromQuery[Page]`. Unlike `Query()`, it takes nested fields and
#: lists with commas, refuses a repeated field, and knows the server's limits.
FromQuery = Annotated[M, FROM_QUERY]
#: The bytes of an upload, within the limit on bodies.
RawBody = Annotated[bytes, Body(media_type="application/octet-stream")]
