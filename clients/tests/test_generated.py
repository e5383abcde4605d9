"""The released programs, on clients generated from the released document and from today's.

Each makes the same calls as Python, and must get the same bits.
"""

import json

import pytest

from clients.tests import released
from clients.tests.relay import relay
from clients.tests.running import KEY, ROOT, output, run
from variated.errors import InvalidInput

PROGRAMS = "clients/tests/programs"
TOURS = {
    "java": (
        ["mvn -q -f build/clients/java package -Dmaven.javadoc.skip -Dmaven.source.skip"],
        "java -Dfile.encoding=UTF-8 -cp 'build/clients/java/target/classes:build/clients/java/target/lib/*' "
        f"{PROGRAMS}/java/Tour.java",
    ),
    "go": ([], f"go run -C {PROGRAMS}/go ."),
    "typescript": (
        [
            "npm ci --prefix examples/typescript",
            f"examples/typescript/node_modules/.bin/tsc -p {PROGRAMS}/typescript",
        ],
        f"node build/typescript/{PROGRAMS}/typescript/tour.js",
    ),
}
GAMMA = {"name": "gamma", "shape": 0.1, "scale": 1e-7}
POISSON = {"name": "poisson", "mean": 9}
INNER = {"name": "mixture", "weights": [1, 2], "components": [GAMMA, {"name": "normal", "lower": 0}]}
ERLANG = {"name": "erlang", "k": 3, "mean": 1e21}
MIXTURE = {"name": "mixture", "weights": [0.3, 0.7], "components": [INNER, ERLANG]}


def expected(python, language):
    drawn = python.variates(GAMMA, 2000, seed=2**53 - 1, stream_name="arrivées")
    registered = python.variates(POISSON, 40, seed=7, stream_name=f"{language}:café")
    values = {
        "draw": drawn[:1000],
        "continued": drawn[1000:],
        "mixture": python.variates(MIXTURE, 1000, seed=0),
        "cdf": python.evaluate("cdf", POISSON, [0, 9, 30]),
        "query": python.evaluate("sf", POISSON, [9, 200]),
        "binary": python.variates(GAMMA, 50_000, seed=1),
        "stream": registered[:20],
        "retried": registered[:20],
        "next": registered[20:],
        "replayed": registered[20:],
    }
    with pytest.raises(InvalidInput) as refusal:
        python.variates({"name": "normal", "sd": -1.5})
    bits = {label: array.astype(">f8").tobytes().hex(" ", 8) for label, array in values.items()}
    return bits | {"cursor": "40", "error": f"422 /distribution/sd {refusal.value.detail}"}


def as_a_later_release(reply):
    if "json" in reply.headers["content-type"]:
        # Spliced in, so that every number keeps the server's own spelling.
        reply.body = reply.body.rstrip()[:-1] + b',"added_later":{"some":[1]}}'
        reply.length = len(reply.body)
        assert "added_later" in json.loads(reply.body)


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    return released.extract(tmp_path_factory.mktemp("generated"))


@pytest.mark.parametrize("language", TOURS)
@pytest.mark.parametrize("document", ["released", "current"])
def test_the_same_bits_as_python(server, python, tree, document, language):
    steps, command = TOURS[language]
    source = (tree if document == "released" else ROOT) / "openapi/openapi.json"
    places = {"CLIENTS": str(tree / "build/clients"), "OPENAPI": str(source)}
    output(f"scripts/generate-clients {language}", env=places)
    for step in steps:
        output(step, cwd=tree)
    wanted = expected(python, language)

    def check(url):
        lines = output(command, cwd=tree, url=url, key=KEY).splitlines()
        printed = dict(line.split(" ", 1) for line in lines)
        assert list(printed) == list(wanted)
        assert {label: printed[label][:200] for label in wanted if printed[label] != wanted[label]} == {}
        python.existing_stream(f"{language}:café").delete()

    check(server.url)
    with relay(server, as_a_later_release) as (url, _):
        check(url)


def test_an_unknown_language_is_refused():
    done = run("scripts/generate-clients rust")
    assert (done.returncode, done.stderr) == (1, b"Name java, go or typescript, not 'rust'.\n")


def test_a_folder_of_other_files_is_not_replaced(tmp_path):
    (tmp_path / "go").mkdir()
    (tmp_path / "go" / "mine.go").touch()
    assert run("scripts/generate-clients go", {"CLIENTS": str(tmp_path)}).returncode == 1
    assert (tmp_path / "go" / "mine.go").exists()
