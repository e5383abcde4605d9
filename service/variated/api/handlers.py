"""Exception handlers: whatever goes wrong, the client gets a problem document."""

import difflib
from collections.abc import Iterator
from typing import Any

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from variated.api.problems import problem, problem_for
from variated.api.route import TolerantRoute
from variated.api.routes import api_routes
from variated.errors import Fault, InvalidInput, NotFound, Unauthorized, VariatedError
from variated.fields import pointer_to, shown

_OTHER_NAMES = {"/ppf": "/quantile", "/icdf": "/quantile", "/random": "/variates", "/sample": "/variates"}


async def _refused(request: Request, error: VariatedError) -> Response:
    return problem_for(error)


async def _invalid(request: Request, error: RequestValidationError) -> Response:
    faults = [fault for detail in error.errors() for fault in _faults(detail)]
    return problem_for(InvalidInput(" ".join(fault.detail for fault in faults), faults=faults))


def _faults(detail: dict[str, Any]) -> Iterator[Fault]:
    source, *place = detail["loc"]
    pointer = pointer_to(*place) if source in ("body", "query") else ""
    if isinstance(cause := detail.get("ctx", {}).get("error"), InvalidInput):
        yield from (Fault(pointer + fault.pointer, fault.detail) for fault in cause.faults)
    else:
        yield Fault(pointer, f"{detail['loc'][-1]}: {detail['msg']}.")


async def _unrouted(request: Request, error: HTTPException) -> Response:
    path = request.scope["path"].removeprefix(request.scope.get("root_path", ""))
    if not path:
        # The explorer's links are relative, and need the slash.
        return RedirectResponse(request.scope["path"].rpartition("/")[2] + "/")
    if (path + "/").startswith("/v1/") and error.status_code in (404, 405):
        try:
            request.app.state.keys.owner(request)
        except Unauthorized as refusal:
            return problem_for(refusal)
    if error.status_code == 404:
        return problem_for(_no_such_path(path))
    if error.status_code != 405:
        return problem(error.status_code, VariatedError(error.detail), error.headers)
    # Starlette names only the methods of the first route with this path.
    alike = [route for route in api_routes() if route.matches(request.scope)[0] is not Match.NONE]
    allowed = ", ".join(sorted({method for route in alike for method in route.methods or ()})) or "GET, HEAD"
    detail = f"This path does not take {request.method}. It takes {allowed}."
    return problem(405, VariatedError(detail), {"Allow": allowed})


def _no_such_path(path: str) -> NotFound:
    routes = {route.path_format.removesuffix("{format}"): route for route in api_routes()}
    stem, dot, _ = path[:256].lower().partition(".")
    # What all paths share would make any of them look near.
    known = {known.removeprefix("/v1"): known for known in routes}
    asked = stem.removeprefix("/v1")
    hint = ""
    for near in difflib.get_close_matches(_OTHER_NAMES.get(asked, asked), sorted(known), n=1):
        hint = f" Did you mean {known[near]}?"
        if dot and isinstance(route := routes[known[near]], TolerantRoute):
            suffixes = ", ".join(format.suffix for format in route.formats if format.suffix)
            hint += f" It gives JSON with no suffix, and takes {suffixes or 'none'}."
    return NotFound(f"There is nothing at {shown(path)}.{hint} The routes are listed at /docs.")


EXCEPTION_HANDLERS: dict[Any, Any] = {
    VariatedError: _refused,
    RequestValidationError: _invalid,
    HTTPException: _unrouted,
}


class UnexpectedErrors:
    """Middleware. A handler for `Exception` would run outside the others, and lose the request's id."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        started = False

        async def note_start(message: Message) -> None:
            nonlocal started
            started = True
            await send(message)

        try:
            await self.app(scope, receive, note_start)
        except ClientDisconnect:
            pass
        except Exception as error:
            # Once a response has begun, the server must break the connection so that it cannot look complete.
            if started:
                raise
            await problem_for(error)(scope, receive, send)
