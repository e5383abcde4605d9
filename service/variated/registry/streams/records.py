"""The rows of the registry as Python sees them, and their JSON forms."""

import secrets
import time
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from typing import Any, NamedTuple

import orjson

from variated.errors import NotFound

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
HOUR = 3600 * 10**6
"""Times are whole microseconds since the epoch."""


class Position(NamedTuple):
    substream: int
    offset: int


class Stream(NamedTuple):
    id: int
    """Random, so that nothing remembered of a stream can fit a later one, even after a restore."""
    owner: str
    name: str
    address: dict[str, Any]
    """The generator, its settings, the seed and the stream number."""
    shared: bool
    """Whether the stream number was chosen by the user, who may then mean two names to share it."""
    first_substream: int
    description: str
    created: int
    substream: int
    offset: int
    draws: int
    turn: int | None = None
    """Set while one worker has the next move to itself (see `queue`)."""
    expires: int | None = None
    """Set on hidden streams, deleted or half imported: when `sweeping` may remove them."""
    stream_name: str | None = None
    """The name that gave the stream number, if its creator chose another than the stream's own."""

    @property
    def cursor(self) -> Position:
        return Position(self.substream, self.offset)

    @property
    def named_address(self) -> dict[str, Any]:
        return self.address | {"stream_name": self.stream_name} if self.stream_name else self.address

    def to_json(self) -> dict[str, Any]:
        described = {"description": self.description} if self.description else {}
        state = {"substream": self.substream, "offset": self.offset, "draws": self.draws}
        created = iso_time(self.created)
        return {"name": self.name, **self.named_address, **state, **described, "created": created}


class Entry(NamedTuple):
    """One row of a ledger."""

    stream_id: int
    draw: int
    substream: int
    offset: int
    next_offset: int
    time: int
    order_size: int
    order: str
    """The recipe without its address, as JSON."""

    def recipe(self, stream: Stream) -> dict[str, Any]:
        order = orjson.loads(self.order)
        what = {"distribution": order["distribution"], "count": order["count"]}
        return {**what, **stream.named_address, "substream": self.substream, "offset": self.offset, **order}

    def to_json(self, stream: Stream) -> dict[str, Any]:
        return {
            "draw": self.draw,
            "recipe": self.recipe(stream),
            "next_offset": self.next_offset,
            "time": iso_time(self.time),
        }


def order_text(recipe: Mapping[str, Any], stream: Stream) -> str:
    """What the ledger keeps of a complete recipe: the rest is in the stream and the row's own columns."""
    order = {
        field: value
        for field, value in recipe.items()
        if field not in stream.address and field not in ("stream_name", *Position._fields)
    }
    return orjson.dumps(order).decode()


def no_such_stream(name: str) -> NotFound:
    return NotFound(f"There is no stream named '{name}'. Names are case-sensitive. Create it with PUT.")


def random_id() -> int:
    return secrets.randbits(63)


def hidden_owner() -> str:
    """An owner that no key can have."""
    return f"#{random_id()}"


def now() -> int:
    return time.time_ns() // 1000


def iso_time(microseconds: int) -> str:
    moment = EPOCH + timedelta(microseconds=microseconds)
    return moment.isoformat(timespec="microseconds").replace("+00:00", "Z")
