"""A private PostgreSQL cluster on a free loopback port, which tests may stop and freeze."""

import os
import shutil
import subprocess
import tempfile
import uuid
from pathlib import Path

import psycopg

from tests.support.server import free_port

PROGRAMS = os.environ.get("VARIATED_TEST_POSTGRES")


class Cluster:
    def __init__(self):
        self.port = free_port()
        self._folder = Path(tempfile.mkdtemp(prefix="variated-postgres-"))
        # PostgreSQL refuses to run as root.
        self._user = "nobody" if os.geteuid() == 0 else None
        if self._user:
            shutil.chown(self._folder, self._user)

    def __enter__(self):
        # A locale that sorts unlike SQLite, as most real databases have.
        locale = ["--locale=C", "--locale-provider=icu", "--icu-locale=en", "--encoding=UTF8"]
        self._run("initdb", "--no-sync", "--auth=trust", "--username=tester", *locale)
        self.start()
        return self

    def __exit__(self, *_):
        self.crash()
        shutil.rmtree(self._folder)

    def start(self):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories="
        self._run("pg_ctl", "start", "--wait", "--timeout=300", "--log=log", "-o", options)

    def crash(self):
        """Stop with no checkpoint, so that the next start recovers from the write-ahead log."""
        self._run("pg_ctl", "stop", "--wait", "--mode=immediate")

    def new_database(self, options=""):
        name = f"test_{uuid.uuid4().hex}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        if record := os.environ.get("VARIATED_TEST_POSTGRES_RAN"):
            with Path(record).open("a") as file:
                print(name, file=file)
        return self._url(name)

    def _url(self, database):
        return f"postgresql://tester:unasked-password@127.0.0.1:{self.port}/{database}"

    def _run(self, program, *arguments):
        command = [Path(PROGRAMS) / program, "-D", self._folder / "data", *arguments]
        ended = subprocess.run(command, cwd=self._folder, user=self._user, capture_output=True, text=True)
        assert ended.returncode == 0, ended.stdout + ended.stderr
