"""Stored studies as the API sees them. Every method takes the owner, and sees only that owner's studies."""

from functools import partial
from typing import NamedTuple

import orjson
from cachetools import LRUCache, TTLCache
from sqlalchemy import Connection

from variated.errors import Conflict
from variated.limits import Limits
from variated.registry.database.transactions import Database
from variated.registry.streams.requests import StreamPage
from variated.registry.studies import store
from variated.registry.studies.records import Version
from variated.studies import Study

# In characters of JSON. Parsed, a study takes about twenty times as many bytes.
_CACHE_SIZE, _LEAST_SIZE = 16 << 20, 4096
_TRUSTED_S = 1.0
_PUT_PATIENCE_S = 30


class Stored(NamedTuple):
    record: Version
    study: Study
    size: int
    """The length of its JSON."""


class Studies:
    def __init__(self, database: Database, limits: Limits) -> None:
        self._database = database
        self._limits = limits
        self._parsed: LRUCache[Version, Stored] = LRUCache(
            _CACHE_SIZE, getsizeof=lambda stored: min(max(stored.size, _LEAST_SIZE), _CACHE_SIZE)
        )
        # A digest fixes the values, so this can only be late in noticing another worker's delete.
        self._seen: TTLCache[tuple[str, str, int | None, str | None], Version] = TTLCache(4096, _TRUSTED_S)

    async def put(self, owner: str, name: str, study: Study) -> tuple[Version, Study, bool]:
        """The version that has this content, the study with its seed, and whether the name is new."""
        work = partial(store.put, owner=owner, name=name, study=study)
        return await self._database.run("exclusive", work, _PUT_PATIENCE_S)

    async def get(self, owner: str, name: str, version: int | None, digest: str | None = None) -> Stored:
        """The latest version unless one is given. It is refused unless it has `digest`, if that is given."""
        record = self._seen.get((owner, name, version, digest))
        if record is None:
            find = partial(store.get_version, owner=owner, name=name, version=version)
            record = await self._database.run("read", find)
            self._seen[owner, name, record.version, record.digest] = record
        if digest not in (None, record.digest):
            raise Conflict(
                f"Version {record.version} of '{name}' has other content than when it was opened: the study "
                "was changed, or deleted and stored again. Open it again, and start the run afresh.",
                "/digest",
            )
        if (stored := self._parsed.get(record)) is None:
            stored = self._parsed[record] = await self._database.run(
                "read", partial(self._read, record=record)
            )
        return stored

    async def page(self, owner: str, page: StreamPage) -> tuple[list[Version], bool]:
        """The latest versions of a page of studies, and whether more follow."""
        work = partial(store.list_studies, owner=owner, prefix=page.prefix, after=page.after)
        found = await self._database.run("read", partial(work, limit=page.limit + 1))
        return found[: page.limit], len(found) > page.limit

    async def delete(self, owner: str, name: str) -> None:
        await self._database.run("exclusive", partial(store.hide_study, owner=owner, name=name))
        self._seen.clear()

    def _read(self, connection: Connection, record: Version) -> Stored:
        _, text = store.read_document(connection, record, record.version)
        study = Study(orjson.loads(text), self._limits, label=f"{record.name} {record.version}")
        study.digest = record.digest
        return Stored(record, study, len(text))
