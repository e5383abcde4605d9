"""Large replies, received by curl."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean

import numpy as np
import orjson

from benchmarks.speed.laws import EXPONENTIAL, LAWS, in_blocks
from benchmarks.speed.table import Row
from benchmarks.speed.timing import best, timed
from benchmarks.speed.wire import baseline, download, service
from variated.sampling import plan

_BINARY_VALUES = 3 * 10**7
_TEXT_VALUES = 10**6


def binary() -> Iterator[Row]:
    with service() as server, baseline() as bare:
        pieces = (2**16, 2**18, 2**20, 2**22)
        sends = [download(f"{bare.url}/bytes/{8 * _BINARY_VALUES}/{size}", _BINARY_VALUES) for size in pieces]
        send = min(zip(best(*sends, rounds=3), sends, strict=True), key=lambda pair: pair[0])[1]
        draws = [download(server.url + law.path(_BINARY_VALUES, ".bin"), _BINARY_VALUES) for law in LAWS]
        costs = [
            best(draw, in_blocks(law.numpy_block), send, rounds=5)
            for law, draw in zip(LAWS, draws, strict=True)
        ]
    ours, numpy, ready = (geometric_mean(column) for column in zip(*costs, strict=True))
    yield Row("`.bin`, mean of eight distributions", "NumPy in-process", ours, numpy, "ns", 2)
    yield Row("`.bin`, mean of eight distributions", "Ready-made bytes", ours, ready, "ns", 0.7)
    for law, (ours, numpy, _) in zip(LAWS, costs, strict=True):
        yield Row(f"`.bin`, {law.name}", "NumPy in-process", ours, numpy, "ns")


def text() -> Iterator[Row]:
    values = np.concatenate(list(plan(EXPONENTIAL.recipe(_TEXT_VALUES)).blocks()))
    spell = timed(partial(orjson.dumps, values, option=orjson.OPT_SERIALIZE_NUMPY), _TEXT_VALUES)
    with service() as server:
        for name, suffix in (("JSON", ""), ("text", ".txt"), ("CSV", ".csv")):
            draw = download(server.url + EXPONENTIAL.path(_TEXT_VALUES, suffix), _TEXT_VALUES)
            ours, theirs = best(draw, spell, rounds=25)
            yield Row(f"10^6 values as {name}", "orjson alone", ours, theirs, "ns", 0.65)


def scaling() -> Iterator[Row]:
    times, peaks = {}, {}
    with service() as server:
        for power in (7, 8, 9):
            draw = download(server.url + EXPONENTIAL.path(10**power, ".bin"), 10**power)
            (times[power],) = best(draw, rounds=3)
            status = Path(f"/proc/{server.pid}/status").read_text()
            peaks[power] = int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) / 1024
    for power in (8, 9):
        yield Row(f"Time a value, 10^{power} values", "10^7 values", times[power], times[7], "ns")
    for power in (8, 9):
        yield Row(f"Peak memory, 10^{power} values", "10^7 values", peaks[power], peaks[7], "MiB")
