import csv
import io

import numpy as np
import pytest

from variated.formats import number_text
from variated.formats.encoding import joined

EXPONENTIAL = {"name": "exponential", "mean": 2}
POISSON = {"name": "poisson", "mean": 9}
READERS = {
    "": lambda reply: reply.json()["values"],
    ".bin": lambda reply: np.frombuffer(reply.content, "<f8").tolist(),
    ".npy": lambda reply: np.load(io.BytesIO(reply.content)).tolist(),
    ".txt": lambda reply: [float(line) for line in reply.text.splitlines()],
    ".csv": lambda reply: [float(row["value"]) for row in csv.DictReader(io.StringIO(reply.text))],
}


@pytest.mark.parametrize("count", [0, 1, 100, 8193, 140_000])
@pytest.mark.parametrize("law", [EXPONENTIAL, POISSON])
def test_every_format_holds_the_same_values(http, law, count):
    recipe = {"distribution": law, "count": count, "seed": 7, "offset": 5}
    replies = {suffix: http.post(f"/v1/variates{suffix}", json=recipe) for suffix in READERS}
    values = replies.pop("").json()["values"]
    assert len(values) == count
    for suffix, reply in replies.items():
        assert READERS[suffix](reply) == values
        told = [reply.headers[f"Variated-{name}"] for name in ("Seed", "Count", "Next-Offset")]
        assert told == ["7", str(count), str(count + 5)]
    for suffix in (".bin", ".npy"):
        assert int(replies[suffix].headers["Content-Length"]) == len(replies[suffix].content)


def test_a_law_on_the_integers_is_written_in_whole_numbers(http):
    recipe = {"distribution": POISSON, "count": 20_000, "seed": 1}
    assert {type(value) for value in http.post("/v1/variates", json=recipe).json()["values"]} == {int}
    assert http.post("/v1/variates.txt", json=recipe).text.replace("\n", "").isdigit()


def test_a_reply_s_recipe_gives_the_same_reply(http):
    first = http.post("/v1/variates", json={"distribution": EXPONENTIAL, "count": 5}).json()
    assert http.post("/v1/variates", json=first["recipe"]).json() == first


def test_warnings_are_a_header_where_there_is_no_json(http):
    recipe = {"distribution": POISSON, "method": "normal_approximation", "seed": 1}
    assert "exact" in http.post("/v1/variates", json=recipe).json()["warnings"][0]
    assert "exact" in http.post("/v1/variates.bin", json=recipe).headers["Variated-Warning"]
    assert "Variated-Warning" not in http.post("/v1/variates.bin", json={"distribution": POISSON}).headers


def test_head_gives_the_length_without_making_the_values(http):
    reply = http.head("/v1/variates.bin?distribution=uniform&count=1e9&seed=1")
    assert (reply.headers["Content-Length"], reply.content) == ("8000000000", b"")


def test_arrivals_in_every_format(http):
    recipe = {"times": [0, 10, 20], "rates": [3000, 1000], "seed": 3}
    reply = http.post("/v1/arrivals", json=recipe).json()
    assert reply["next_offset"] == len(reply["values"]) + 1
    assert reply["next"]["start"] == reply["values"][-1]
    for suffix, read in READERS.items():
        assert read(http.post(f"/v1/arrivals{suffix}", json=recipe)) == reply["values"]


@pytest.mark.parametrize("count", [0, 3, 50_000])
def test_a_trace_in_every_format(http, count):
    columns = [
        {"name": "jobs", "distribution": POISSON},
        {"name": "time", "distribution": EXPONENTIAL, "cumulative": True},
        {"name": "total", "distribution": POISSON, "cumulative": True},
    ]
    recipe = {"seed": 1, "count": count, "columns": columns}
    rows = np.array([column["values"] for column in http.post("/v1/traces", json=recipe).json()["columns"]]).T
    assert rows.shape == (count, 3)
    assert http.post("/v1/traces.bin", json=recipe).content == rows.astype("<f8").tobytes()
    assert np.array_equal(np.load(io.BytesIO(http.post("/v1/traces.npy", json=recipe).content)), rows)
    header, *lines = csv.reader(io.StringIO(http.post("/v1/traces.csv", json=recipe).text))
    assert header == ["jobs", "time", "total"]
    assert [[int(jobs), float(time), int(total)] for jobs, time, total in lines] == rows.tolist()


@pytest.mark.parametrize(
    ("name", "cell"),
    [('a,"b"', 'a,"b"'), ("x\ry\nz", "x\ry\nz"), ("délai", "délai"), ("=1+1", "'=1+1"), (" @x", "' @x")],
)
def test_a_column_s_name_stays_one_cell_of_text(http, name, cell):
    recipe = {"columns": [{"name": name, "distribution": POISSON}, {"name": "b", "distribution": POISSON}]}
    text = http.post("/v1/traces.csv", json=recipe).text
    assert next(csv.reader(io.StringIO(text, newline=""))) == [cell, "b"]
    assert http.post("/v1/traces", json=recipe).json()["columns"][0]["name"] == name


def test_extreme_doubles_read_back_exactly():
    values = np.array([5e-324, -1.7976931348623157e308, 1e16, 1e-7, 0.1, 100.0])
    assert [float(line) for line in joined(number_text.lines([values], False)).split()] == values.tolist()
    rows = bytes(number_text.rows_formatter([True, True, False])(np.array([[1e20, 100.0, 100.0]])))
    assert rows.replace(b"+", b"") == b"1e20,100,100.0\n"


def test_empty_blocks_leave_no_stray_commas():
    blocks = [np.array(block, float) for block in ([], [1], [], [2, 3], [])]
    assert joined(number_text.json_items(blocks, True)) == b"1,2,3"


@pytest.mark.parametrize("integer", [False, True])
def test_a_value_that_is_not_finite_is_never_written(integer):
    with pytest.raises(FloatingPointError):
        joined(number_text.lines([np.array([1.0, np.nan])], integer))
