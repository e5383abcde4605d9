"""Prints the SHA-256 of each request's values. With --pin, adds new requests to pinned.json.

A key is the request itself, so that a pinned request outlives the example it came from. --pin never changes
a hash: a released recipe keeps its bits.
"""

import hashlib
import json
import sys
from pathlib import Path

from tests.identity.requests import requests
from variated.fields import parse
from variated.sampling import Recipe, plan
from variated.sampling.arrivals import ArrivalsRecipe, plan_arrivals
from variated.sampling.traces import Trace, TraceRecipe, plan_trace
from variated.sampling.vectors import VectorRecipe, plan_vectors

PINNED = Path(__file__).with_name("pinned.json")
_ROUTES = {
    "variates": (Recipe, plan),
    "arrivals": (ArrivalsRecipe, plan_arrivals),
    "traces": (TraceRecipe, plan_trace),
    "vectors": (VectorRecipe, plan_vectors),
}


def pinned():
    return json.loads(PINNED.read_text()) if PINNED.exists() else {}


def current_keys():
    return [
        f"{route} {json.dumps(body, separators=(',', ':'))}".replace('"', "'") for route, body in requests()
    ]


def digest(key):
    """Of the little-endian doubles, then of where the draw ended."""
    route, text = key.replace("'", '"').split(" ", 1)
    model, planner = _ROUTES[route]
    draw = planner(parse(model, json.loads(text)))
    blocks, end = (draw.rows(), "") if isinstance(draw, Trace) else (draw.blocks(), draw.next_offset)
    sha = hashlib.sha256()
    for block in blocks:
        sha.update(block.astype("<f8").tobytes())
    sha.update(str(end).encode())
    return sha.hexdigest()


if __name__ == "__main__":
    known = pinned()
    hashes = {key: digest(key) for key in dict.fromkeys([*known, *current_keys()])}
    if sys.argv[1:] == ["--pin"]:
        PINNED.write_text(json.dumps(hashes | known, indent=0) + "\n")
    else:
        print(json.dumps(hashes, indent=0))
