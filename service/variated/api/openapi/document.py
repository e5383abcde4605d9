"""The whole document."""

from collections import defaultdict
from collections.abc import Sequence
from http import HTTPStatus
from importlib.metadata import metadata

from pydantic import BaseModel

from variated.api import problems
from variated.api.openapi.parameters import parameters
from variated.api.openapi.schemas import Schema, Schemas
from variated.api.replies import VALUE_HEADERS
from variated.api.routing import Operation, Parameter, Router
from variated.formats.media import JSON

_INTRODUCTION = (
    "Every batch of variates has an address, its recipe, and the same recipe gives the same bits on every "
    "machine. A suffix on a path picks the format. Replies may gain fields; requests refuse unknown ones."
)
_ERRORS = {
    400: "The request cannot be read",
    401: "The server has keys, and the request lacks a valid one",
    403: "A page from another origin may not make this request",
    404: "There is no such stream or draw",
    409: "The request disagrees with what is stored",
    413: "The body is too large",
    422: "A value is wrong, or over a limit",
    503: "The service is overloaded, or its database cannot be reached",
}
_ERRORS_OF_ANY_ROUTE = (400, 401, 422, 503)
_REQUEST_ID = Parameter("X-Request-Id", "Names this request in the server's log")
_ERROR_HEADERS = {
    401: [Parameter("WWW-Authenticate", "`Bearer`")],
    503: [Parameter("Retry-After", "Seconds to wait before trying again", int)],
}


def document(routers: Sequence[Router]) -> Schema:
    schemas = Schemas()
    paths: dict[str, Schema] = defaultdict(dict)
    for operation in (operation for router in routers for operation in router.operations):
        paths[operation.path][operation.method.lower()] = _operation(operation, schemas)
    responses = {_error_name(status): _error(status, schemas) for status in _ERRORS}
    package = metadata("variated")
    return {
        # Generators support 3.0 better than 3.1.
        "openapi": "3.0.3",
        "info": {
            "title": package["Name"],
            "version": package["Version"],
            "description": f"{package['Summary']}. {_INTRODUCTION}",
            "license": {"name": "MIT", "url": "https://opensource.org/license/mit"},
        },
        "servers": [{"url": "/", "description": "The server that this document came from"}],
        "tags": [{"name": router.tag, "description": router.description} for router in routers],
        "security": [{"bearer": []}, {}],
        "paths": dict(paths),
        "components": {
            "schemas": dict(sorted(schemas.named.items())),
            "responses": responses,
            "securitySchemes": {
                "bearer": {"type": "http", "scheme": "bearer", "description": "Needed if the server has keys"}
            },
        },
    }


def _operation(operation: Operation, schemas: Schemas) -> Schema:
    contract, format = operation.contract, operation.format
    guarded = operation.path.startswith("/v1/")
    entry: Schema = {
        "operationId": operation.id,
        "tags": [operation.tag],
        "summary": contract.summary + ("" if format is JSON else f", as {format.description}"),
        "description": operation.description,
    }
    if not guarded:
        entry["security"] = []
    if listed := list(parameters(operation, schemas)):
        entry["parameters"] = listed
    errors = {*contract.errors, *(_ERRORS_OF_ANY_ROUTE if guarded else [400])}
    if contract.body is not None:
        errors.add(413)
        content = _content(contract.body, schemas, contract.example)
        entry["requestBody"] = {"required": True, "content": content}
    entry["responses"] = {
        **{str(status): _success(operation, status, schemas) for status in contract.successes},
        **{
            str(status): {"$ref": f"#/components/responses/{_error_name(status)}"}
            for status in sorted(errors)
        },
    }
    return entry


def _success(operation: Operation, status: int, schemas: Schemas) -> Schema:
    contract, format = operation.contract, operation.format
    # JSON holds these in its body.
    headers = [
        header for header in contract.reply_headers if format is not JSON or header not in VALUE_HEADERS
    ]
    response = {"description": contract.successes[status], "headers": _headers(headers, schemas)}
    if contract.reply is None or status == HTTPStatus.NOT_MODIFIED:
        return response
    return response | {"content": _content(contract.reply if format is JSON else format.media_type, schemas)}


def _content(kind: type[BaseModel] | str, schemas: Schemas, example: object = None) -> Schema:
    if isinstance(kind, str):
        media_type = kind
        schema = {"type": "string"} | ({} if kind.startswith("text/") else {"format": "binary"})
    else:
        media_type, schema = JSON.media_type, schemas.of(kind)
    return {media_type: {"schema": schema} | ({} if example is None else {"example": example})}


def _error(status: int, schemas: Schemas) -> Schema:
    return {
        "description": _ERRORS[status],
        "headers": _headers(_ERROR_HEADERS.get(status, []), schemas),
        "content": {problems.MEDIA_TYPE: {"schema": schemas.of(problems.Problem)}},
    }


def _error_name(status: int) -> str:
    return problems.title_of(status).replace(" ", "")


def _headers(headers: Sequence[Parameter], schemas: Schemas) -> Schema:
    return {
        header.name: {"description": header.description, "schema": schemas.of(header.type)}
        for header in (*headers, _REQUEST_ID)
    }
