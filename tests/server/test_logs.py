import json
import os
import threading

import pytest
from prometheus_client import REGISTRY

from variated import logs
from variated.logs.output import Output
from variated.settings import Settings

LINES = 20_000


def dropped():
    return REGISTRY.get_sample_value("variated_log_lines_dropped_total")


@pytest.mark.parametrize("blocking", [True, False])
def test_lines_that_nobody_reads_are_dropped_and_counted(monkeypatch, blocking):
    reading, writing = os.pipe()
    os.set_blocking(writing, blocking)
    output, before = Output(writing), dropped()
    monkeypatch.setattr(logs, "standard_error", lambda: output)
    write = logs.writer(Settings(log_format="json"))
    for number in range(LINES):
        write("info", "request", {"number": number})
    lost = int(dropped() - before)

    entries = []
    with os.fdopen(reading, "rb") as pipe:
        reader = threading.Thread(target=lambda: entries.extend(map(json.loads, pipe)))
        reader.start()
        output.flush(30)
        write("info", "request", {"number": LINES})
        output.flush(30)
        os.close(writing)
        reader.join()
    numbers = [entry["number"] for entry in entries if "number" in entry]
    assert lost > 0 and len(numbers) == LINES + 1 - lost and numbers == sorted(numbers)
    assert entries[-2]["message"].startswith(f"{lost:,} log lines were dropped")


def test_a_closed_pipe_fails_nothing():
    reading, writing = os.pipe()
    os.close(reading)
    output, before = Output(writing), dropped()
    output.write(b"line\n")
    output.flush(30)
    os.close(writing)
    assert dropped() == before + 1
