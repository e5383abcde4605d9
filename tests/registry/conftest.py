import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest

from tests.registry.calls import StreamAt
from tests.registry.postgres import PROGRAMS, Cluster
from tests.support.server import Server


@pytest.fixture(scope="session")
def cluster():
    if not PROGRAMS:
        pytest.skip("the registry on PostgreSQL; run `.ci/postgres scripts/test` to include it")
    with Cluster() as running:
        yield running


@pytest.fixture(params=["sqlite", "postgres"])
def backend(request):
    return request.param


@pytest.fixture
def database_url(backend, request, tmp_path):
    """An empty database."""
    if backend == "sqlite":
        return f"sqlite:///{tmp_path}/registry.db"
    return request.getfixturevalue("cluster").new_database()


@contextmanager
def _two_servers(folder, url):
    servers = [Server(folder, database_url=url) for _ in range(2)]
    with ExitStack() as stack:
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(stack.enter_context, servers))
        yield servers


@pytest.fixture(scope="session")
def sqlite_replicas(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sqlite")
    with _two_servers(folder, f"sqlite:///{folder}/registry.db") as servers:
        yield servers


@pytest.fixture(scope="session")
def postgres_replicas(cluster, tmp_path_factory):
    with _two_servers(tmp_path_factory.mktemp("postgres"), cluster.new_database()) as servers:
        yield servers


@pytest.fixture
def replicas(backend, request):
    """Two servers on one database, shared by the tests that leave them running."""
    return request.getfixturevalue(f"{backend}_replicas")


@pytest.fixture
def api(replicas):
    return replicas[0].http


@pytest.fixture
def name():
    """A name, or a prefix, that no other test uses."""
    return f"s{uuid.uuid4().hex}"


@pytest.fixture
def stream(api, name):
    return StreamAt(api, name).created(seed=42, stream_name=name)
