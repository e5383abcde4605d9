"""Runs dieharder on uniforms fetched over HTTP. Philox must fail no test, and the control at least one."""

import argparse
import itertools
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import suppress

import numpy as np

from tests.support.server import Server

NEIGHBOURS = 16
WORDS_AT_ONCE = 2**21
CONTROL = "control"
# The addresses whose uniforms are dealt out in turn. The control's uniforms have all 32 bits too.
SOURCES = {
    "stream": [{"seed": 1}],
    "streams": [{"seed": 1, "stream": stream} for stream in range(NEIGHBOURS)],
    "seeds": [{"seed": seed} for seed in range(NEIGHBOURS)],
    CONTROL: [{"seed": 1, "generator": "lcg_numerical_recipes"}],
}
# Those that dieharder rates as good, less 17, which reads billions of words, and the sweeps 200, 201 and 203.
TESTS = [0, 1, 2, 3, 4, 8, 9, 10, 11, 12, 13, 15, 16, 100, 101, 102, 202, 204, 205, 206, 207, 208, 209]
VERDICTS = ("PASSED", "WEAK", "FAILED")


def words(http, addresses):
    """Endless blocks of the uniforms' leading 32 bits."""
    count = WORDS_AT_ONCE // len(addresses)
    for offset in itertools.count(0, count):
        block = np.empty((count, len(addresses)), np.uint32)
        for column, address in enumerate(addresses):
            recipe = {"distribution": {"name": "uniform"}, "count": count, "offset": offset} | address
            reply = http.post("/v1/variates.bin", json=recipe).raise_for_status()
            block[:, column] = np.frombuffer(reply.content, "<f8") * 2**32
        yield block.tobytes()


def result_lines(test, blocks):
    command = ["dieharder", "-g", "200", "-d", str(test)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as dieharder:
        with suppress(BrokenPipeError), dieharder.stdin:
            for block in blocks:
                dieharder.stdin.write(block)
        output = dieharder.stdout.read().decode()
    lines = [line.rstrip() for line in output.splitlines() if line.rstrip().endswith(VERDICTS)]
    if dieharder.returncode or not lines:
        sys.exit(f"dieharder gave no result for test {test}:\n{output}")
    return lines


def behaves(http, source, tests):
    verdicts = Counter()
    for test in tests:
        for line in result_lines(test, words(http, SOURCES[source])):
            print(f"{source:8}{line}", flush=True)
            verdicts[line.split()[-1]] += 1
    print(f"{source}:", ", ".join(f"{verdicts[name]} {name.lower()}" for name in VERDICTS), flush=True)
    return bool(verdicts["FAILED"]) == (source == CONTROL)


def main():
    parser = argparse.ArgumentParser("scripts/dieharder", description=__doc__)
    parser.add_argument("--sources", nargs="+", choices=SOURCES, default=list(SOURCES))
    parser.add_argument("--tests", nargs="+", type=int, default=TESTS, help="numbers from `dieharder -l`")
    arguments = parser.parse_args()
    if not shutil.which("dieharder"):
        sys.exit("Install dieharder first.")
    with tempfile.TemporaryDirectory() as folder, Server(folder, access_log=False) as server:
        wrong = [source for source in arguments.sources if not behaves(server.http, source, arguments.tests)]
    if wrong:
        sys.exit(f"Not as it should be: {', '.join(wrong)}.")


if __name__ == "__main__":
    main()
