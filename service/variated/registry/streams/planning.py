"""What a request would do at a given position. Nothing here touches the database."""

import hashlib
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol, TypeVar

from variated.errors import Conflict, InvalidInput
from variated.fields import parse
from variated.limits import Limits
from variated.registry.streams.cursor_updates import Draw, Key
from variated.registry.streams.records import Entry, Position, Stream, order_text
from variated.registry.streams.requests import Seek, StreamDraw
from variated.sampling import Address, Batch, Cancelled, Recipe, is_quick, plan

T = TypeVar("T")

_BLANK_RECIPE = Recipe.model_construct()
_LONGEST_QUICK_ORDER = 2**15


class Caller(Protocol):
    """The request being served, which decides where and whether heavy work runs."""

    @property
    def is_small(self) -> bool: ...
    def cancelled(self) -> bool: ...
    async def admit(self, values: int) -> None: ...
    async def compute(self, work: Callable[..., T], *arguments: Any) -> T: ...


class Drawn(NamedTuple):
    number: int
    batch: Batch
    quick: bool
    """Whether its values may be made on the event loop."""


def key_of(text: str | None, request: StreamDraw | Seek) -> Key | None:
    if text is None:
        return None
    # Of the parsed request, so that a retry may be spelt differently.
    # Revision 1 was once the default, and a retry may come after the upgrade.
    unsaid = {"revision"} if getattr(request, "revision", None) == 1 else None
    spelling = request.model_dump_json(exclude_defaults=True, exclude=unsaid)
    return Key(text, hashlib.sha256(spelling.encode()).digest())


def recipe_at(request: StreamDraw, stream: Stream, position: Position) -> Recipe:
    """Both parts are valid already, and copying is several times faster than building a model."""
    fields = {**vars(request), **stream.named_address, **position._asdict()}
    del fields["expected_offset"]
    return _BLANK_RECIPE.model_copy(update=fields)


def plan_draw(recipe: Recipe, stream: Stream, limits: Limits, cancelled: Cancelled) -> tuple[Draw, Batch]:
    batch = plan(recipe, limits, cancelled)
    return Draw(order_text(batch.recipe, stream), batch.next_offset - recipe.offset, batch.fixed_cost), batch


def plan_seek(seek: Seek, stream: Stream, cursor: Position) -> Position:
    substream = cursor.substream + seek.next_substream if seek.substream is None else seek.substream
    try:
        Address.model_construct(**stream.address, substream=substream).settled()
    except InvalidInput as error:
        raise InvalidInput(error.detail, "/next_substream" if seek.next_substream else "/substream") from None
    return Position(substream, seek.offset or 0)


async def replay(stream: Stream, entry: Entry, limits: Limits, caller: Caller) -> Drawn:
    def read() -> Recipe:
        return parse(Recipe, entry.recipe(stream), limits)

    short = entry.order_size <= _LONGEST_QUICK_ORDER
    recipe = read() if short else await caller.compute(read)
    if quick := short and is_quick(recipe):
        batch = plan(recipe, limits)
    else:
        await caller.admit(recipe.count)
        batch = await caller.compute(plan, recipe, limits, caller.cancelled)
    require_recorded_end(entry, batch, "delete the stream, and import a sound manifest")
    return Drawn(entry.draw, batch, quick)


def require_recorded_end(entry: Entry, batch: Batch, remedy: str) -> None:
    if batch.next_offset != entry.next_offset:
        raise Conflict(
            f"The ledger says draw {entry.draw} ended at offset {entry.next_offset}, but its recipe ends "
            f"at {batch.next_offset}. The record has been altered: {remedy}."
        )
