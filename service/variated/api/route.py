"""The house rules of every `/v1` endpoint: keys, forgiving input, limits on bodies, and queues."""

import json
from collections.abc import Callable, Coroutine
from typing import Any, get_args, get_type_hints

from fastapi import Request, Response
from fastapi.dependencies.models import Dependant
from fastapi.routing import APIRoute
from pydantic import BaseModel
from starlette.types import Receive, Scope, Send

from variated.api.auth import require_trusted_page
from variated.api.dependencies import FROM_QUERY, get_owner
from variated.api.request import ApiRequest
from variated.api.suffixes import Suffix
from variated.errors import InvalidInput, UnreadableInput
from variated.fields import Model, parse
from variated.formats.csv_text import CsvDialect
from variated.formats.decoding import TOO_DEEP, decode_json, decode_text
from variated.formats.grouping import thousands_warnings
from variated.formats.media import CSV, JSON, Format
from variated.formats.queries import decode_fields, query_fields, with_advice

_REQUEST = "variated.request"
_CSV_FIELDS = frozenset(CsvDialect.model_fields)


class TolerantRoute(APIRoute):
    """Decodes and validates the input that the endpoint's signature declares, before FastAPI looks at it.

    FastAPI alone would read a body before checking the key, validate a large one on the event loop, and
    give the models no way to know this server's limits.
    """

    def __init__(self, path: str, endpoint: Callable[..., Any], **options: Any) -> None:
        options |= {"strict_content_type": False, "response_model_exclude_none": True}
        if "GET" in (options.get("methods") or ["GET"]):
            options["methods"] = ["GET", "HEAD"]
        for hint in get_type_hints(endpoint).values():
            if isinstance(hint, type) and issubclass(hint, Model):
                # Left deferred, FastAPI's validator would be built by the first request, with a warning.
                hint.model_rebuild()
                hint.model_config["defer_build"] = False
        super().__init__(path, endpoint, **options)
        suffix = self.param_convertors.get("format")
        self.formats: list[Format] = list(suffix.formats.values()) if isinstance(suffix, Suffix) else [JSON]
        self._changes_registry = "GET" not in options["methods"] and _needs_owner(self.dependant)
        hints = get_type_hints(endpoint, include_extras=True).values()
        queries = (get_args(hint)[0] for hint in hints if FROM_QUERY in getattr(hint, "__metadata__", ()))
        self.query_model: type[BaseModel] | None = next(queries, None)

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        run_endpoint = super().get_route_handler()

        async def handler(plain: Request) -> Response:
            request = plain.scope[_REQUEST] = ApiRequest(plain.scope, plain.receive)
            request.owner = request.app.state.keys.owner(request)
            if self._changes_registry:
                require_trusted_page(dict(request.scope["headers"]), request.settings.cors_origins)
            try:
                self._read_query(request)
                if self.body_field is not None:
                    await request.load_body(self._decode_body)
                return await run_endpoint(request)
            except InvalidInput as error:
                in_url = self.query_model is not None and self.body_field is None
                raise (with_advice(error, request.scope["query_string"]) if in_url else error) from None

        return handler

    async def handle(self, scope: Scope, receive: Receive, send: Send) -> None:
        """A request keeps its places in the queues until its response has been sent."""
        try:
            await super().handle(scope, receive, send)
        finally:
            if (request := scope.pop(_REQUEST, None)) is not None:
                request.release()

    def _read_query(self, request: ApiRequest) -> None:
        query, method = request.scope["query_string"], request.method
        takes_body = method in ("POST", "PUT", "PATCH")
        if not takes_body and (request.length or (method == "GET" and request.header(b"transfer-encoding"))):
            raise InvalidInput(f"A {method} takes no body. Put the fields in the URL, or use POST.")
        fields = query_fields(query) if query else {}
        if len(self.formats) > 1 and not _CSV_FIELDS.isdisjoint(fields):
            request.dialect = _dialect(
                {name: fields.pop(name) for name in sorted(_CSV_FIELDS & {*fields})}, request
            )
        if self.query_model is not None:
            values = decode_fields(fields, self.query_model)
            request.decoded_query = _parse(self.query_model, values, request)
            if b".000" in query:
                request.warnings += thousands_warnings(json.dumps(values), self.query_model)
        elif fields and not self.dependant.query_params:
            if takes_body:
                raise InvalidInput("This request takes no query string. Put every field in the body.")
            _parse(Model, decode_fields(fields, Model), request)

    def _decode_body(self, request: ApiRequest, data: bytes) -> Any:
        """None leaves the parameter to its default."""
        assert self.body_field is not None
        declared = self.body_field.field_info
        if not declared.is_required() and not data.strip():
            return None
        if declared.annotation is bytes:
            if not data:
                raise UnreadableInput("The body is empty. Send the file's bytes (curl --data-binary @FILE).")
            return data
        model: Any = declared.annotation
        text = decode_text(data, request.header(b"content-type"))
        request.warnings += thousands_warnings(text, model)
        return _parse(model, decode_json(text, request.limits), request)


def _dialect(fields: dict[str, list[str]], request: ApiRequest) -> CsvDialect:
    if request.format is not CSV:
        field = next(iter(fields))
        raise InvalidInput(f"{field} applies only to .csv. Remove it, or change the suffix.", f"/{field}")
    return parse(CsvDialect, decode_fields(fields, CsvDialect))


def _needs_owner(dependant: Dependant) -> bool:
    return dependant.call is get_owner or any(map(_needs_owner, dependant.dependencies))


def _parse(model: Any, values: Any, request: ApiRequest) -> Any:
    try:
        return parse(model, values, request.limits)
    except RecursionError:
        raise UnreadableInput(TOO_DEEP) from None
