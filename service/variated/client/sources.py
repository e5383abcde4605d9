"""Reading an input from a server, by its cursor."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import httpx

from variated.client.inputs import Block
from variated.client.responses import read_rows
from variated.client.transport import Transport, path_to
from variated.errors import Unavailable


@dataclass
class RemoteSource:
    """An input of a study, or with `recipe` a plain recipe."""

    transport: Transport
    path: str
    query: Mapping[str, Any]
    recipe: Mapping[str, Any] | None = None
    #: A recipe without a seed gets a new one at each request that has no cursor.
    _seed: int | None = None

    def read(self, count: int, cursor: str | None) -> Block:
        reply = self._request(".bin", count=count, cursor=cursor)
        following = reply.headers.get("Variated-Cursor")
        rows = read_rows(reply, {**(self.recipe or {}), **self.query, "count": count if following else None})
        if following is None and len(rows) >= count:
            raise Unavailable("The response has lost its Variated-Cursor header. Check any proxy.")
        if seed := reply.headers.get("Variated-Seed"):
            self._seed = int(seed)
        return Block(rows, following)

    def head(self) -> Mapping[str, Any]:
        head = dict(self._request("", count=0).json())
        return head if self._seed is None else head | {"recipe": head["recipe"] | {"seed": self._seed}}

    def _request(self, suffix: str, **fields: Any) -> httpx.Response:
        query = {field: value for field, value in {**self.query, **fields}.items() if value is not None}
        if self.recipe is None:
            return self.transport.request("GET", self.path + suffix, params=query)
        return self.transport.request("POST", self.path + suffix, self.recipe, params=query)


def study_source(transport: Transport, path: str, name: str, **query: Any) -> RemoteSource:
    return RemoteSource(transport, f"{path}/inputs/{path_to('an input', name)}", query)
