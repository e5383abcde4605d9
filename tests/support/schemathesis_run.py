"""Runs schemathesis against a private server, and is its hooks module. Arguments go to `schemathesis run`.

The schema leaves names open and has all laws in one object, so nearly all that is generated from it
alone is refused at the door. Most requests therefore get a real law, real names and a registered stream.
"""

import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import schemathesis

from tests.support.forms import EXAMPLES
from tests.support.schema import DOCUMENT
from tests.support.server import Server

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)
STREAM = "fuzzed"
_OPEN_TEXT = (
    "generator",
    "method",
    "interpolation",
    "state",
    "lcg",
    "proposal",
    "bound",
    "cells",
    "revision",
)


@schemathesis.serializer("application/x-ndjson")
def manifest(context, value):
    return value if isinstance(value, bytes) else getattr(value, "data", None) or repr(value).encode()


@schemathesis.hook
def before_call(context, case, kwargs):
    chance = random.Random(repr((case.body, case.query, case.path_parameters)))
    if chance.random() < 0.25:
        return
    if case.path.startswith("/v1/streams/{name}/"):
        case.path_parameters |= {"name": STREAM} | ({"draw": 1} if "{draw}" in case.path else {})
    if isinstance(case.body, dict):
        _make_plausible(case.body, chance)
    elif "distribution" in (case.query or {}):
        known = {each["name"] for each in DOCUMENT["paths"][case.path]["get"]["parameters"]}
        kept = known - {"parameters", *_OPEN_TEXT}
        case.query = {name: value for name, value in case.query.items() if name in kept}
        case.query |= {"distribution": "gamma", "shape": 2.5, "scale": 1}


def _make_plausible(body, chance):
    for field in list(body):
        if field in _OPEN_TEXT or (field not in ("distribution", "at", "columns") and chance.random() < 0.3):
            del body[field]
    if "distribution" in body:
        body["distribution"] = chance.choice(list(EXAMPLES.values()))
    if isinstance(body.get("columns"), list):
        for place, column in enumerate(body["columns"]):
            if isinstance(column, dict):
                _make_plausible(column, chance)
                column.setdefault("name", str(place))


def main():
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder, max_values=10**4, max_uniforms=10**7) as server,
    ):
        server.http.put(f"/v1/streams/{STREAM}", json={"seed": 1}).raise_for_status()
        first = {"distribution": EXAMPLES["normal"]}
        server.http.post(f"/v1/streams/{STREAM}/variates", json=first).raise_for_status()
        command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
        options = ["--checks", CHECKS, "--suppress-health-check", "all", "--request-timeout", "60"]
        hooks = {"SCHEMATHESIS_HOOKS": __spec__.name, "PYTHONPATH": str(Path.cwd()), "NO_PROXY": "*"}
        status = subprocess.call([*command, *options, *sys.argv[1:]], cwd=folder, env=os.environ | hooks)
        successes = server.log.count('"status":20')
        print(f"{successes:,} requests succeeded.")
        errors = [line for line in server.log.splitlines() if '"level":"error"' in line]
    return "\n".join(errors) or status


if __name__ == "__main__":
    sys.exit(main())
