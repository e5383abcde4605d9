"""Declaring operations, and finding the one a request is for.

Routes read their own input, so they skip FastAPI's dependency machinery and its linear search of paths.
"""

import difflib
import inspect
import re
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from pydantic import BaseModel
from starlette.responses import Response
from starlette.routing import compile_path
from starlette.types import ASGIApp, Receive, Scope, Send

from variated.api.call import Call
from variated.api.capacity import Capacity
from variated.api.problems import problem
from variated.errors import InvalidInput, NotFound, VariatedError
from variated.fields import shown
from variated.formats.media import JSON, Format
from variated.formats.queries import with_advice
from variated.settings import Settings

Handler = Callable[[Call], Awaitable[Response]]
H = TypeVar("H", bound=Handler)

_OTHER_NAMES = {"/ppf": "/quantile", "/icdf": "/quantile", "/random": "/variates", "/sample": "/variates"}


@dataclass(frozen=True)
class Parameter:
    """A path parameter or a header."""

    name: str
    description: str
    type: type = str
    example: Any = None


@dataclass(frozen=True, kw_only=True)
class Contract:
    """What the OpenAPI document says of a route. Its description is the handler's docstring."""

    id: str
    summary: str
    #: A model, or the media type of a body that is not JSON. `reply` is None when there is no body.
    body: type[BaseModel] | str | None = None
    reply: type[BaseModel] | str | None = None
    query: type[BaseModel] | None = None
    #: A body, or the values of a query.
    example: Any = None
    #: Those named in the path are path parameters; the others are request headers.
    parameters: Sequence[Parameter] = ()
    reply_headers: Sequence[Parameter] = ()
    successes: Mapping[int, str] = field(default_factory=lambda: {200: "Success"})
    #: Statuses beyond those that any route with this kind of input can have.
    errors: Sequence[int] = ()
    #: With more than JSON, the route is served under each suffix.
    formats: Sequence[Format] = (JSON,)

    def as_query(self) -> "Contract":
        """The GET form of a POST, with the body's fields in the query."""
        assert not isinstance(self.body, str)
        return replace(
            self, id=f"{self.id}ByQuery", summary=f"{self.summary} by URL", body=None, query=self.body
        )


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    format: Format
    handler: Handler
    tag: str
    contract: Contract

    @cached_property
    def id(self) -> str:
        return self.contract.id + self.format.suffix[1:].title()

    @property
    def description(self) -> str:
        return inspect.getdoc(self.handler) or self.contract.summary


class Router:
    """A group of operations, which is one tag in the OpenAPI document."""

    def __init__(self, tag: str, description: str) -> None:
        self.tag = tag
        self.description = description
        self.operations: list[Operation] = []

    def route(self, method: str, path: str, contract: Contract) -> Callable[[H], H]:
        def register(handler: H) -> H:
            for format in contract.formats:
                operation = Operation(method, path + format.suffix, format, handler, self.tag, contract)
                self.operations.append(operation)
            return handler

        return register


class Dispatcher:
    """The innermost middleware. Paths that are not operations, such as pages, go on to `app`."""

    def __init__(self, app: ASGIApp, routers: Iterable[Router], settings: Settings, capacity: Capacity):
        self._app = app
        self._settings = settings
        self._capacity = capacity
        paths: dict[str, dict[str, Operation]] = {}
        for operation in (operation for router in routers for operation in router.operations):
            methods = paths.setdefault(operation.path, {})
            methods[operation.method] = operation
            if operation.method == "GET":
                methods["HEAD"] = operation
        self._fixed = {path: methods for path, methods in paths.items() if "{" not in path}
        # Longest first, so that `{n}.bin` is tried before `{n}`.
        templates = sorted(paths.keys() - self._fixed.keys(), key=lambda path: (-len(path), path))
        self._templates: dict[int, list[tuple[re.Pattern[str], dict[str, Operation]]]] = {}
        for path in templates:
            self._templates.setdefault(path.count("/"), []).append((compile_path(path)[0], paths[path]))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        methods = self._find(scope) if scope["type"] == "http" else None
        if methods is None:
            await self._app(scope, receive, send)
        elif (operation := methods.get(scope["method"])) is None:
            allowed = ", ".join(sorted(methods))
            error = VariatedError(f"This path does not take {scope['method']}. It takes {allowed}.")
            await problem(405, error, {"Allow": allowed})(scope, receive, send)
        else:
            scope["operation"] = operation.id
            call = Call(scope, receive, operation.format, self._settings, self._capacity)
            try:
                reply = await operation.handler(call)
                await reply(scope, receive, send)
            except InvalidInput as error:
                raise (
                    with_advice(error, scope["query_string"]) if operation.contract.query else error
                ) from None
            finally:
                call.release()

    def _find(self, scope: Scope) -> dict[str, Operation] | None:
        path = scope["path"]
        if path in self._fixed:
            return self._fixed[path]
        for pattern, methods in self._templates.get(path.count("/"), ()):
            if match := pattern.fullmatch(path):
                scope["path_params"] = match.groupdict()
                return methods
        return None


def no_such_path(path: str, routers: Iterable[Router]) -> NotFound:
    operations = [operation for router in routers for operation in router.operations]
    formats = {each.path: each.contract.formats for each in operations if each.format is JSON}
    stem, dot, _ = path[:256].lower().partition(".")
    # What all paths share would make any of them look near.
    known = {known.removeprefix("/v1"): known for known in formats}
    asked = stem.removeprefix("/v1")
    hint = ""
    for near in difflib.get_close_matches(_OTHER_NAMES.get(asked, asked), sorted(known), n=1):
        hint = f" Did you mean {known[near]}?"
        if dot:
            suffixes = ", ".join(format.suffix for format in formats[known[near]] if format.suffix)
            hint += f" It gives JSON with no suffix, and takes {suffixes or 'none'}."
    return NotFound(f"There is nothing at {shown(path)}.{hint} The routes are listed at /docs.")
