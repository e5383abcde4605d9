"""When two streams are the same stream, and when one must not be made."""

import json
import unicodedata
from typing import Any

from sqlalchemy import Connection

from variated.errors import Conflict
from variated.registry.streams import store
from variated.registry.streams.records import Stream, now, random_id
from variated.registry.streams.requests import StreamDefinition


def new_stream(owner: str, name: str, definition: StreamDefinition) -> Stream:
    return Stream(
        id=random_id(),
        owner=owner,
        name=name,
        address=definition.address(name),
        shared=definition.chooses_stream,
        first_substream=definition.substream,
        description=definition.description,
        created=now(),
        substream=definition.substream,
        offset=0,
        draws=0,
        stream_name=None if definition.stream_name == name else definition.stream_name,
    )


def create(connection: Connection, wanted: Stream, seeded: bool) -> Stream:
    """`wanted` once it is stored, or the stream that was created alike before."""
    if existing := store.find_stream(connection, wanted.owner, wanted.name):
        require_alike(existing, wanted, seeded)
        return existing
    if not wanted.shared and (other := store.name_at_address(connection, wanted)):
        raise same_uniforms(wanted, other)
    store.add_streams(connection, [wanted])
    return wanted


def require_alike(existing: Stream, wanted: Stream, seeded: bool) -> None:
    had, given = _settings(existing), _settings(wanted)
    given["description"] = given["description"] or had["description"]
    for field in {**had, **given}:
        if had.get(field) != given.get(field) and (seeded or field not in ("seed", "state")):
            stored = json.dumps(had[field], ensure_ascii=False)[:200] if field in had else "none"
            raise Conflict(
                f"The stream '{existing.name}' was created with another {field}: {stored}. "
                "Use its settings, choose another name, or delete it first.",
                f"/{field}",
            )


def _settings(stream: Stream) -> dict[str, Any]:
    # Some systems save an accent apart from its letter.
    description = unicodedata.normalize("NFC", stream.description)
    return {**stream.address, "substream": stream.first_substream, "description": description}


def same_uniforms(wanted: Stream, other: str) -> Conflict:
    return Conflict(
        f"'{wanted.name}' would get the same uniforms as '{other}', which has this generator and seed "
        f"and stream {wanted.address['stream']}. Give another stream or seed, or give that stream "
        "number to share them on purpose.",
        "/stream",
    )
