import pytest

from variated import Client


@pytest.fixture
def client(server):
    with Client(server.url) as opened:
        yield opened


@pytest.fixture
def stream(client, request):
    created = client.stream(request.node.originalname, seed=1)
    yield created
    created.delete()
