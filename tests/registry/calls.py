"""Short ways to call the registry's routes, and checks that several test files make."""

import json
from contextlib import contextmanager

from variated.registry.database.backends import backend_for

UNIFORM = {"distribution": {"name": "uniform"}}
EXPONENTIAL = {"distribution": {"name": "exponential", "mean": 2}}
# It uses a varying number of uniforms, so where it ends depends on where it starts.
REJECTION = {
    "distribution": {"name": "triangular", "min": 0, "mode": 0.5, "max": 1},
    "method": "rejection",
    "proposal": {"name": "uniform"},
    "bound": 2,
}


def ok(reply):
    assert reply.is_success, reply.text
    return reply.json()


def refused(reply, status):
    """The refusal's detail."""
    assert reply.status_code == status, reply.text
    assert reply.headers["content-type"] == "application/problem+json"
    return reply.json()["detail"]


class StreamAt:
    def __init__(self, http, name):
        self.http, self.name, self.path = http, name, f"/v1/streams/{name}"

    def through(self, server):
        return StreamAt(server.http, self.name)

    def put(self, **body):
        return self.http.put(self.path, json=body)

    def created(self, **body):
        reply = self.put(**body)
        assert reply.status_code == 201, reply.text
        return self

    def get(self, route=""):
        return self.http.get(self.path + route)

    def delete(self):
        return self.http.delete(self.path)

    def draw(self, order=UNIFORM, key=None, suffix="", **more):
        return self._post(f"/variates{suffix}", {**order, **more}, key)

    def seek(self, key=None, **body):
        return self._post("/seek", body, key)

    def cursor(self):
        state = ok(self.get())
        return state["substream"], state["offset"], state["draws"]

    def ledger(self):
        page = ok(self.get("/draws?limit=10000"))
        assert "next" not in page
        return page["draws"]

    def _post(self, route, body, key):
        headers = {} if key is None else {"Idempotency-Key": key}
        return self.http.post(self.path + route, json=body, headers=headers)


def assert_tiling(stream, answers):
    """The answers are the whole ledger, each starts where the last ended, and each is true to its recipe."""
    answers = sorted(answers, key=lambda answer: answer["draw"])
    ends = [0, *(answer["next_offset"] for answer in answers)]
    assert [answer["draw"] for answer in answers] == list(range(1, len(answers) + 1))
    assert [answer["recipe"]["offset"] for answer in answers] == ends[:-1]
    assert stream.cursor() == (0, ends[-1], len(answers))
    for answer, entry in zip(answers, stream.ledger(), strict=True):
        assert (entry["recipe"], entry["next_offset"]) == (answer["recipe"], answer["next_offset"])
        stateless = ok(stream.http.post("/v1/variates", json=answer["recipe"]))
        assert {**stateless, "draw": answer["draw"]} == answer


def exported(http, prefix=""):
    reply = http.get("/v1/manifest", params={"prefix": prefix})
    assert reply.status_code == 200, reply.text
    return reply.content


def records_of(manifest):
    return [json.loads(line) for line in manifest.splitlines()]


def send(http, manifest):
    """Import bytes, or a list of records."""
    content = manifest if isinstance(manifest, bytes) else "\n".join(map(json.dumps, manifest))
    return http.post("/v1/manifest", content=content)


@contextmanager
def sql(database_url):
    """A connection that bypasses the server, committed at the end."""
    engine = backend_for(database_url).engine
    try:
        with engine.begin() as connection:
            yield connection
    finally:
        engine.dispose()
