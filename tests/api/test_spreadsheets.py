"""Labels, CSV dialects and workbooks, on every route that gives values."""

import csv
import io
import zipfile

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from tests.support.server import Server
from tests.support.wire import eventually, get
from variated.formats.csv_text import CsvDialect
from variated.formats.encoding import joined
from variated.formats.media import CSV, TXT, XLSX
from variated.formats.plain_table import PlainTable
from variated.formats.tables import table_pieces

LABELS = ["red", "a, b", 'say "no"', "x;y", "p|q", "1.5", "=1+1", "@x", "Größe", "<r>&</r>", "_x0041_", "007"]
IN_CSV = ["'" * (label[0] in "=@") + label for label in LABELS]
TRIAGE = {"name": "categorical", "labels": LABELS}
COLUMNS = [
    {"name": "wait.time", "distribution": {"name": "exponential", "mean": 1e-5}},
    {"name": "=class", "distribution": TRIAGE},
    {"name": "beds", "distribution": {"name": "poisson", "mean": 4}},
]
DIALECTS = {"": ",", "?decimal=,": ";", "?delimiter=tab&decimal=comma&bom=true": "\t", "?delimiter=|": "|"}


def sheet(content):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()


def records(content, delimiter=","):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), delimiter=delimiter))


@pytest.mark.parametrize("count", [0, 200, 20_000])
def test_labels_in_each_format(http, count):
    def draw(suffix):
        return http.post(f"/v1/variates{suffix}", json={"distribution": TRIAGE, "count": count, "seed": 1})

    document = draw("").json()
    values = document["values"]
    assert document["labels"] == LABELS and np.frombuffer(draw(".bin").content).tolist() == values
    assert draw(".txt").text.splitlines() == [LABELS[value] for value in values]
    assert sheet(draw(".xlsx").content) == [["value"], *([LABELS[value]] for value in values)]
    for query, delimiter in DIALECTS.items():
        assert records(draw(".csv" + query).content, delimiter)[1:] == [[IN_CSV[value]] for value in values]


@pytest.mark.parametrize("count", [0, 6000])
def test_a_trace_in_each_dialect_and_as_a_workbook(http, count):
    def draw(suffix):
        return http.post(f"/v1/traces{suffix}", json={"columns": COLUMNS, "count": count, "seed": 1})

    columns = draw("").json()["columns"]
    assert [column.get("labels") for column in columns] == [None, LABELS, None]
    assert draw(".bin").headers["Variated-Width"] == "3"
    rows = list(zip(*(column["values"] for column in columns), strict=True))
    assert sheet(draw(".xlsx").content) == [
        ["wait.time", "=class", "beds"],
        *([wait, LABELS[triage], beds] for wait, triage, beds in rows),
    ]
    for query, delimiter in DIALECTS.items():
        content = draw(".csv" + query).content
        header, *found = records(content, delimiter)
        assert header == ["wait.time", "'=class", "beds"]
        assert content.startswith(b"\xef\xbb\xbf") == ("bom" in query)
        assert not any(("." if "decimal" in query else ",") in wait for wait, _, _ in found)
        read = [
            (float(wait.replace(",", ".")), IN_CSV.index(triage), int(beds)) for wait, triage, beds in found
        ]
        assert read == rows


@pytest.mark.parametrize(
    "path", ["variates.csv?distribution=normal&count=3", "arrivals.csv?step=5&rates=1,2"]
)
def test_a_decimal_comma_in_a_url(http, path):
    plain = http.get(f"/v1/{path}&seed=1").raise_for_status().text
    assert "." in plain and http.get(f"/v1/{path}&seed=1&decimal=,").text == plain.replace(".", ",")


@pytest.mark.parametrize(
    ("suffix", "words"),
    [
        (".csv?delimiter=x", "comma, semicolon, tab, pipe"),
        (".csv?delimiter=", "comma, semicolon, tab, pipe"),
        (".csv?decimal=,&delimiter=,", "another delimiter"),
        (".csv?bom=1&bom=0", "repeated"),
        (".csv?bom=1&seed=1", "no query"),
        (".txt?decimal=,", "only to .csv"),
    ],
)
def test_a_bad_dialect_is_explained(http, suffix, words):
    response = http.post(f"/v1/variates{suffix}", json={"distribution": TRIAGE})
    assert response.status_code == 422 and words in response.json()["detail"]


def test_a_workbook_keeps_every_bit_and_runs_nothing():
    bits = np.random.default_rng(1).integers(0, 0x7FF0 << 48, 2000).view(float)
    values = np.concatenate([bits, -bits, [0.1 + 0.2, 5e-324, 1.7976931348623157e308, 2.0**53 - 1, 1e16, 0]])
    table = PlainTable(["=A2"], [False], [None], values.size, lambda: iter([values.reshape(-1, 1)]))
    content = joined(table_pieces(XLSX, table))
    assert [value for (value,) in sheet(content)[1:]] == values.tolist()
    assert b"<f>" not in zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert joined(table_pieces(XLSX, table)) == content


def test_a_label_with_a_line_break_stays_one_cell():
    labels = ["a\r\nb", " c", "\t=1"]
    table = PlainTable(["x"], [True], [labels], 3, lambda: iter([np.arange(3.0).reshape(-1, 1)]))
    content = joined(table_pieces(CSV, table, CsvDialect(delimiter="tab")))
    assert records(content, "\t") == [["x"], ["a\r\nb"], [" c"], ["'\t=1"]]


def test_gaps_are_empty_cells_only_where_they_are_expected():
    rows = np.array([[0.5, 1, 2], [np.nan, np.nan, 3]])
    table = PlainTable(
        ["x", "y", "z"], [False, True, True], [None, ["a", "=b"], None], 2, lambda: iter([rows])
    )
    assert joined(table_pieces(CSV, table, gaps=True)) == b"x,y,z\n0.5,'=b,2\n,,3\n"
    assert sheet(joined(table_pieces(XLSX, table, gaps=True)))[1:] == [[0.5, "=b", 2], ["", "", 3]]
    with pytest.raises(FloatingPointError):
        joined(table_pieces(CSV, table))
    rows = rows[:1]
    assert joined(table_pieces(TXT, table)) == b"0.5\t=b\t2\n"


def test_a_stream_moves_only_if_its_draw_fits_a_sheet(http):
    path = "/v1/streams/workbook"
    http.put(path).raise_for_status()
    refusal = http.post(f"{path}/variates.xlsx", json={"distribution": TRIAGE, "count": 2**20}).json()
    assert "1,048,575 rows" in refusal["detail"] and http.get(path).json()["draws"] == 0
    drawn = http.post(f"{path}/variates.xlsx", json={"distribution": TRIAGE, "count": 9})
    assert sheet(drawn.content)[1:] == [[line] for line in http.get(f"{path}/draws/1.txt").text.splitlines()]
    http.delete(path)


def test_a_workbook_that_nobody_waits_for_leaves_no_files(tmp_path):
    with Server(tmp_path, env={"TMPDIR": str(tmp_path)}) as server:
        with get(server, "/v1/variates.xlsx?distribution=normal&count=1e6"):
            eventually(lambda: list(tmp_path.glob("variated-*/*")))
        eventually(lambda: '"status":499' in server.log)
        assert not list(tmp_path.glob("variated-*/*"))


@pytest.mark.parametrize(
    "vector", [{"name": "sample", "n": 3000}, {"name": "dirichlet", "alphas": [0.01] * 3000}]
)
def test_wide_vectors_are_the_same_in_json(http, vector):
    recipe = {"vector": vector, "count": 2, "seed": 1}
    rows = np.load(io.BytesIO(http.post("/v1/vectors.npy", json=recipe).content))
    columns = http.post("/v1/vectors", json=recipe).json()["columns"]
    assert [column["values"] for column in columns] == rows.T.tolist()
