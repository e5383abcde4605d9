"""The rows of studies as Python sees them, and their JSON forms."""

from typing import Any, NamedTuple

import orjson

from variated.errors import NotFound
from variated.registry.streams.records import iso_time
from variated.studies import Study
from variated.studies.names import checked_name

MOST_VERSIONS = 1000


class Version(NamedTuple):
    """One version of a stored study, without its document. It never changes."""

    study_id: int
    """Random, so that nothing remembered of a study can fit a later one of the same name."""
    name: str
    version: int
    digest: str
    seed: int
    description: str
    created: int

    def to_json(self) -> dict[str, Any]:
        described = {"description": self.description} if self.description else {}
        record = {"name": self.name, "version": self.version, "digest": self.digest}
        return {**record, "created": iso_time(self.created), "seed": self.seed, **described}


class NewVersion(NamedTuple):
    """A version that belongs to no stored study yet."""

    name: str
    version: int
    digest: str
    seed: int
    description: str
    created: int
    document: str

    @classmethod
    def of(cls, name: str, version: int, study: Study, created: int) -> "NewVersion":
        document = orjson.dumps(study.document).decode()
        return cls(name, version, study.digest, study.seed, study.description, created, document)


def study_name(given: str) -> str:
    return checked_name("a study", given)


def no_such_study(name: str) -> NotFound:
    return NotFound(f"There is no study named '{name}'. Names are case-sensitive. Store it with PUT.")
