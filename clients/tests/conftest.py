"""These tests need C, Java, Go, Node and R, so `.ci/clients` runs them and `scripts/test` alone does not."""

import pytest

import variated
from clients.tests.running import KEY
from tests.support.server import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), api_keys=f"tests:{KEY}") as running:
        yield running


@pytest.fixture(scope="session")
def python(server):
    with variated.Client(server.url, KEY) as client:
        yield client
