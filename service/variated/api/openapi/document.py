"""The one step from FastAPI's document to the one that is served."""

import warnings
from collections.abc import Iterator
from importlib.metadata import metadata

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from fastapi.routing import APIRoute

from variated.api import problems
from variated.api.openapi import header
from variated.api.openapi.parameters import query_parameters
from variated.api.openapi.schemas import Schema, flat, flat_models
from variated.api.responses import VALUE_HEADERS
from variated.api.route import TolerantRoute
from variated.api.routes import api_routes, route_modules
from variated.formats.csv_text import CsvDialect
from variated.formats.media import CSV, JSON, Format

_INTRODUCTION = (
    "Every batch of variates has an address, its recipe, and the same recipe gives the same bits on every "
    "machine. A suffix on a path picks the format. Responses may gain fields; requests refuse unknown ones."
)
_ERRORS = {
    400: "The request cannot be read",
    401: "The server has keys, and the request lacks a valid one",
    403: "A page from another origin may not make this request",
    404: "There is no such stream, draw or study",
    409: "The request disagrees with what is stored",
    413: "The body is too large",
    422: "A value is wrong, or over a limit",
    503: "The service is overloaded, or its database cannot be reached",
}
_REQUEST_ID = header("X-Request-Id", "Names this request in the server's log")
_ERROR_HEADERS = {
    401: header("WWW-Authenticate", "`Bearer`"),
    503: header("Retry-After", "Seconds to wait before trying again", int),
}
# In words, because a parameter added to an operation changes its generated Java method.
_CSV_FIELDS = " The URL also takes these fields. " + " ".join(
    f"`{name}`: {field.description}." for name, field in CsvDialect.model_fields.items()
)
_BEARER = {"type": "http", "scheme": "bearer", "description": "Needed if the server has keys"}


def document(app: FastAPI) -> Schema:
    package = metadata("variated")
    tags = {tag: module.__doc__ for module in reversed(route_modules()) for tag in module.router.tags}
    with warnings.catch_warnings():
        # FastAPI lists each GET's HEAD under the same id. Those are left out below.
        warnings.filterwarnings("ignore", "Duplicate Operation ID")
        written = get_openapi(
            title=package["Name"],
            version=package["Version"],
            description=f"{package['Summary']}. {_INTRODUCTION}",
            license_info={"name": "MIT", "url": "https://opensource.org/license/mit"},
            servers=[{"url": "/", "description": "The server that this document came from"}],
            tags=[{"name": tag, "description": text} for tag, text in reversed(tags.items())],
            routes=app.routes,
            separate_input_output_schemas=False,
        )
    for route in api_routes():
        (method,) = {method.lower() for method in route.methods or ()} - {"head"}
        methods = written["paths"][route.path_format]
        methods.pop("head", None)
        operation = methods.pop(method)
        for format in route.formats if isinstance(route, TolerantRoute) else [JSON]:
            path = route.path_format.replace("{format}", format.suffix)
            written["paths"].setdefault(path, {})[method] = _operation(operation, route, format)
    return written | {
        # Generators support 3.0 better than 3.1.
        "openapi": "3.0.3",
        "security": [{"bearer": []}, {}],
        "paths": {path: methods for path, methods in sorted(written["paths"].items()) if methods},
        "components": {
            "schemas": flat_models(written["components"]["schemas"]),
            "responses": {_error_name(status): _error(status) for status in _ERRORS},
            "securitySchemes": {"bearer": _BEARER},
        },
    }


def _operation(written: Schema, route: APIRoute, format: Format) -> Schema:
    """Generated clients need an operation for each format, with one media type."""
    operation = {key: value for key, value in written.items() if key not in ("x-example", "parameters")}
    operation["operationId"] = format.operation_id(written["operationId"])
    operation["summary"] += "" if format is JSON else f", as {format.description}"
    if format is CSV:
        operation["description"] += _CSV_FIELDS
    errors = {int(status) for status in written["responses"] if status >= "400"} | {400}
    parameters = list(_parameters(written))
    if isinstance(route, TolerantRoute):
        errors |= {401, 422, 503}
        if route.query_model is not None:
            parameters += query_parameters(route.query_model, written.get("x-example", {}))
    else:
        operation["security"] = []
    if parameters:
        operation["parameters"] = parameters
    if "requestBody" in written:
        errors.add(413)
        content = _content(written["requestBody"]["content"])
        if "x-example" in written and JSON.media_type in content:
            content[JSON.media_type]["example"] = written["x-example"]
        operation["requestBody"] = {"required": True, "content": content}
    operation["responses"] = {
        status: _success(response, format)
        for status, response in written["responses"].items()
        if status < "400"
    } | {str(status): {"$ref": f"#/components/responses/{_error_name(status)}"} for status in sorted(errors)}
    return operation


def _parameters(written: Schema) -> Iterator[Schema]:
    for parameter in written.get("parameters", ()):
        examples = parameter["schema"].get("examples")
        example = {"example": examples[0]} if examples else {}
        yield parameter | {"schema": flat(parameter["schema"])} | example


def _success(written: Schema, format: Format) -> Schema:
    # JSON holds these in its body.
    left_out = VALUE_HEADERS if format is JSON else {}
    declared = {name: value for name, value in written.get("headers", {}).items() if name not in left_out}
    response = written | {"headers": _headers(declared)}
    if "content" in written:
        response["content"] = _content(written["content"] if format is JSON else {format.media_type: {}})
    return response


def _content(written: Schema) -> Schema:
    content = {}
    for media_type, entry in written.items():
        opaque = {"type": "string"} | ({} if media_type.startswith("text/") else {"format": "binary"})
        content[media_type] = {"schema": flat(entry["schema"]) if media_type == JSON.media_type else opaque}
    return content


def _error(status: int) -> Schema:
    return {
        "description": _ERRORS[status],
        "headers": _headers(_ERROR_HEADERS.get(status, {})),
        "content": {problems.MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}},
    }


def _error_name(status: int) -> str:
    return problems.title_of(status).replace(" ", "")


def _headers(declared: Schema) -> Schema:
    return {
        name: entry | {"schema": flat(entry["schema"])} for name, entry in (declared | _REQUEST_ID).items()
    }
