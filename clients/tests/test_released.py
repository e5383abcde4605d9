"""The released C header and Python client, with their examples, work against today's server."""

import json
import sys

import pytest

from clients.tests import released
from clients.tests.inputs import NORMAL
from clients.tests.running import KEY, output, run


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    return released.extract(tmp_path_factory.mktemp("released"))


@pytest.fixture(scope="module")
def take(tree):
    output("cc -Iclients/c clients/tests/programs/c/take.c -lcurl -o take", cwd=tree)
    return tree / "take"


@pytest.mark.parametrize(
    "recipe",
    [
        {"distribution": {"name": "exponential", "mean": 2}, "stream_name": "arrivées"},
        {"distribution": NORMAL | {"lower": -0.5}, "method": "box_muller"},
        {"distribution": NORMAL, "method": "rejection"},
        {"distribution": {"name": "gamma", "mean": 22, "sd": 11, "round": "up"}},
    ],
)
def test_the_c_header(server, python, take, recipe):
    recipe = recipe | {"seed": 42}
    done = run([take, json.dumps(recipe), "3000", "333"], url=server.url, key=KEY)
    assert done.stdout == python.variates(**recipe, count=3000).tobytes()
    assert done.stdout == python.variates(**json.loads(done.stderr.splitlines()[-1])).tobytes()


def with_released_python(tree, server, *arguments):
    env = {"PYTHONPATH": str(tree / "service")}
    return output([sys.executable, *arguments], env=env, cwd=tree, url=server.url, key=KEY)


def test_the_python_example_prints_what_it_did(tree, server):
    printed = with_released_python(tree, server, "examples/python/repairs.py")
    assert printed.count("\n") == 4 and printed in (tree / "examples/README.md").read_text()


CALLS = """
import io, itertools, variated
client, normal = variated.Client(), {"name": "normal"}
gamma, address = {"name": "gamma", "shape": 2.5, "scale": 1}, {"seed": 1, "stream_name": "é"}
print(client.variates(gamma, 3, **address).tolist(), client.sample(gamma, 3, **address).next_offset)
print(list(itertools.islice(client.iterate(normal, block=7, method="box_muller", **address), 30)))
print(client.trace([{"name": "a", "distribution": gamma}], 3, seed=1)["a"].tolist())
print(client.arrivals([0, 5], [1], **address).tolist())
print(client.evaluate("cdf", gamma, [1, 2]).tolist(), client.describe(gamma)["mean"])
stream, manifest = client.stream("released", seed=3), io.BytesIO()
print(stream.variates(gamma, 3).tolist(), [each["name"] for each in client.streams("released")])
client.export_manifest(manifest, "released")
stream.delete()
print(client.import_manifest(io.BytesIO(manifest.getvalue()))["draws"])
client.existing_stream("released").delete()
print(variated.__file__)
"""


def test_the_python_client_gets_what_todays_does(tree, server):
    *old, where = with_released_python(tree, server, "-c", CALLS).splitlines()
    *new, _ = output([sys.executable, "-c", CALLS], url=server.url, key=KEY).splitlines()
    assert where.startswith(str(tree))
    assert old == new
