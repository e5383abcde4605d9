"""The studies of an import, kept under a hidden owner until all of it has been read."""

from dataclasses import dataclass
from functools import partial

from sqlalchemy import Connection

from variated.errors import Conflict, InvalidInput
from variated.registry.database.tables import studies, versions
from variated.registry.database.transactions import Database
from variated.registry.manifest.reading import at_line, naming_line, overtaken
from variated.registry.streams.records import hidden_owner
from variated.registry.studies import store
from variated.registry.studies.records import NewVersion, Version

_PATIENCE_S = 60


@dataclass
class _Staged:
    study_id: int
    existing: Version | None
    """The latest version of the study that has its name already."""
    latest: int = 0

    @property
    def known(self) -> int:
        return self.existing.version if self.existing else 0


class StudyStage:
    def __init__(self, owner: str, expires: int) -> None:
        self._owner, self._hidden, self._expires = owner, hidden_owner(), expires
        self._staged: dict[str, _Staged] = {}

    @property
    def added(self) -> int:
        return sum(max(staged.latest - staged.known, 0) for staged in self._staged.values())

    async def add(self, database: Database, line: int, new: NewVersion) -> None:
        if new.version == 1:
            with at_line(line):
                if new.name in self._staged:
                    raise InvalidInput(f"'{new.name}' is in the manifest twice. Keep one.", "/name")
            self._staged[new.name] = await database.run("write", partial(self._begin, name=new.name))
        staged = self._staged[new.name]
        if new.version > staged.known:
            await database.run(
                "write", partial(store.add_version, study_id=staged.study_id, new=new), _PATIENCE_S
            )
        else:
            await database.run("read", partial(self._compare, line=line, new=new))
        staged.latest = new.version

    def reveal(self, connection: Connection) -> None:
        for name, staged in self._staged.items():
            if store.find_version(connection, self._owner, name) != staged.existing:
                raise overtaken(name)
            if staged.existing is None:
                hidden = studies.update().where(studies.c.id == staged.study_id)
                connection.execute(hidden.values(owner=self._owner, expires=None))
            elif staged.latest > staged.known:
                ours = staged.existing.study_id
                moved = versions.update().where(versions.c.study_id == staged.study_id)
                connection.execute(moved.values(study_id=ours))
                connection.execute(studies.update().where(studies.c.id == ours).values(latest=staged.latest))

    def discard(self, connection: Connection) -> None:
        connection.execute(studies.update().where(studies.c.owner == self._hidden).values(expires=0))

    def _begin(self, connection: Connection, name: str) -> _Staged:
        existing = store.find_version(connection, self._owner, name)
        return _Staged(store.add_study(connection, self._hidden, name, self._expires), existing)

    def _compare(self, connection: Connection, line: int, new: NewVersion) -> None:
        ours = store.find_version(connection, self._owner, new.name, new.version)
        if ours is None:
            raise overtaken(new.name)
        if ours.digest != new.digest:
            problem = f"Version {new.version} of '{new.name}' has other content on this server."
            raise naming_line(Conflict(f"{problem} Delete the study first to replace it."), line)
