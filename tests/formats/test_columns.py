import io
import zipfile
from datetime import datetime, time, timedelta

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

from variated.errors import InputTooLarge, InvalidInput, UnreadableInput, VariatedError
from variated.fields import parse
from variated.formats.columns import ReadOptions, read_columns
from variated.limits import Limits

CLEAN = {"ward": ["Süd", "Ost", "Süd"], "minutes": [17.3, 1250.5, 9.0]}


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return read_columns(content, parse(ReadOptions, options))


def table(content, **options):
    return {column.name: column.values or column.texts for column in read(content, **options).columns}


def only(content, **options):
    (values,) = table(content, **options).values()
    return values


def workbook(sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        formats = {datetime: "dd.mm.yyyy hh:mm", time: "h:mm:ss", timedelta: "[h]:mm:ss"}
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for (row, column), cell in rows.items() if isinstance(rows, dict) else cells(rows):
                sheet.write(row, column, cell, book.add_format({"num_format": formats.get(type(cell), "")}))
    return file.getvalue()


def cells(rows):
    return (((row, column), cell) for row, each in enumerate(rows) for column, cell in enumerate(each))


@pytest.mark.parametrize(
    "text",
    [
        "ward,minutes\nSüd,17.3\nOst,1250.5\nSüd,9\n",
        'ward,minutes\r\n"Süd", 17.3\r\nOst,"1,250.50"\r\n\r\n,\r\nSüd,9',
        "ward;minutes\rSüd;17,3\rOst;1.250,5\rSüd;9\r",
        "sep=|\nward|minutes\nSüd|17,3\nOst|1\xa0250,5\nSüd|9\n",
        "Audit, March;;\n;;\nward;minutes;\nSüd;17,3;\nOst;1'250,5;\nSüd;9;\nSumme;1276,8;\n",
        "Audit\nRows\t3\n\nward\tminutes\nSüd\t17.3\nOst\t1.2505E+03\nSüd\t9\n",
        "# exported\nward minutes\nSüd   17.3\nOst 1250.5 \n# checked\nSüd 9\n",
        '"","ward","minutes"\n"1","Süd",17.3\n"2","Ost",1250.5\n"3","Süd",9\n',
        '"ward"\t"minutes"\n"1"\t"Süd"\t17.3\n"2"\t"Ost"\t1250.5\n"3"\t"Süd"\t9\n',
        '"ward" "minutes"\n"1" "Süd" 17.3\n"2" "Ost" 1250.5\n"3" "Süd" 9\n',
        "| ward | minutes |\n|---|--:|\n| Süd | 17.3 |\n| Ost | 1250.5 |\n| Süd | 9 |\n",
        "ward,minutes\n,(min)\nSüd,17.3 min\nOst,1250.5 min\nSüd,9 min\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_file_as_people_save_it_reads_as_the_clean_one(text, encoding):
    assert table(text.encode(encoding)) == CLEAN


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("Dauer\n17,3\n27,5", [17.3, 27.5]),
        ("17,3\n27\n4,25", [17.3, 27, 4.25]),
        ("17,05\n27,5", [17.05, 27.5]),
        ("1 200\n950", [1200, 950]),
        ("1\xa0200\n1\xa0300", [1200, 1300]),
        ("1,200\n950.5", [1200, 950.5]),
        ("3.600\n1.800", [3.6, 1.8]),
        ("1, 2, 3.5", [1, 2, 3.5]),
        ("1,2,3", [1, 2, 3]),
        ("1,5 2,5 3", [1.5, 2.5, 3]),
        ("1,5; 2,5", [1.5, 2.5]),
        ("1,5, 2,5", [1.5, 2.5]),
        ("4 5 6\n7 8", [4, 5, 6, 7, 8]),
        ("4\t5\t6\n", [4, 5, 6]),
        ("42", [42]),
        (",x\n0,1.5\n1,2.5", [1.5, 2.5]),
        (",0\n0,1.5\n1,2.5", [1.5, 2.5]),
        ('"x"\n"1" 1.5\n"2" 2.5', [1.5, 2.5]),
        ("[1.5, 2,\n 3]", [1.5, 2, 3]),
        ("c(1,2)", [1, 2]),
        ("[1] 1.5 2.0\n[3] 3.5 4.0", [1.5, 2, 3.5, 4]),
        ("x\n1\n2\n3\n\nTotal\n6\nMean\n2", [1, 2, 3]),
        ("t\n5min\n7min", [5, 7]),
        ("t\n-1 days +23:59:00\n1.02:03:04\n1:2:3\n-0:01:00", [-60, 93784, 3723, -60]),
        ("t\n2024-02-13 24:00", ["2024-02-14T00:00:00"]),
        ("x\n1.5\nn/a\n2,5\n1.20\n1e3\n-2.25e-03", [1.5, 2.5, 1.2, 1000, -0.00225]),
        ("x\n1.5\na\nb\n2.5\nc", ["1.5", "a", "b", "2.5", "c"]),
        ("Title\n\ntime\n1\n2", [1, 2]),
        ('x\n−1\n(2.5)\n12,34,567.5\n="007"', [-1, -2.5, 1234567.5, 7]),
        ("share\n7%\n12.5%", [0.07, 0.125]),
        ("t\n0:01:30\n123:00:01\n1:02.5\n1 day, 0:00:01\n1:15 PM", [90, 442801, 62.5, 86401, 47700]),
        ("ward\nWard 3\nWard 4\nNone", ["Ward 3", "Ward 4", "None"]),
        ("urgent\nminor\nurgent", ["urgent", "minor", "urgent"]),
        ("t\n5 min\n2 h", ["5 min", "2 h"]),
    ],
)
def test_one_column(text, values):
    assert only(text) == values


def test_two_pasted_columns_stay_apart():
    for text in ("1\t17.3\n2\t27.5", "1 17.3\n2 27.5", "1,17.3\n2,27.5", "1;17,3\n2;27,5"):
        assert table(text) == {"column 1": [1, 2], "column 2": [17.3, 27.5]}
    assert table("1\t2\n3") == {"column 1": [1, 3], "column 2": [2]}
    assert table("hours,censored\n450,0\n460,1") == {"hours": [450, 460], "censored": [0, 1]}


@pytest.mark.parametrize(
    ("text", "field", "setting", "values"),
    [
        ("17,3\n27,5", "decimal", "comma", [17.3, 27.5]),
        ("1,200\n950", "decimal", "point", [1200, 950]),
        ("1,200\n950", "decimal", ",", [1.2, 950]),
        ("1.200\n950", "decimal", "comma", [1200, 950]),
        ("1,200, 950", "decimal", "point", [1200, 950]),
        ("1,000,2,500", "delimiter", "comma", [1, 0, 2, 500]),
        ("Zeit, min\n17,3\n27,5", "decimal", "comma", [17.3, 27.5]),
        ("24-02-13\n24-02-14", "dates", "ymd", ["2024-02-13T00:00:00", "2024-02-14T00:00:00"]),
        ("1 200", "delimiter", "none", [1200]),
        ("1 200", "delimiter", "space", [1, 200]),
        ("01/02/2024\n03/02/2024", "dates", "dmy", ["2024-02-01T00:00:00", "2024-02-03T00:00:00"]),
        ("01/02/24 9:05 PM", "dates", "month-first", ["2024-01-02T21:05:00"]),
    ],
)
def test_an_ambiguity_names_the_field_that_settles_it(text, field, setting, values):
    with pytest.raises(InvalidInput, match=field) as refusal:
        read(text)
    assert refusal.value.faults[0].pointer == f"/{field}"
    assert only(text, **{field: setting}) == values


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-01 08:05\n2024-03-13T17:00:00",
        "01.03.2024 08:05\n13.03.24 17:00",
        "3/1/2024 8:05 AM\n3/13/2024 5:00:00 PM",
        "1/3/2024 8:05\n13/3/2024 17:00",
        '01-Mar-24 08:05\n"Wed, March 13, 2024 17:00"',
    ],
)
def test_dates_in_either_order(text):
    assert only("arrived\n" + text) == ["2024-03-01T08:05:00", "2024-03-13T17:00:00"]


def test_a_timestamp_keeps_its_offset():
    assert only("2024-03-01T08:05:00.25Z\n2024-03-01 08:05 +0530") == [
        "2024-03-01T08:05:00.250000+00:00",
        "2024-03-01T08:05:00+05:30",
    ]


def test_what_is_left_out_is_named():
    result = read("Audit\na,b\n1,NA\n2,5\n\n3,>120\n4,6\n5,7\n")
    assert [(column.values, column.missing) for column in result.columns][1] == ([5, 6, 7], [0, 2])
    notes = " ".join(result.notes)
    assert "above the data: row 1" in notes and "no value in row 3" in notes
    assert "row 6, such as '>120'" in notes


@pytest.mark.parametrize("row", [",0", "450,", "450", "450,00"])
def test_an_odd_row_does_not_turn_two_columns_into_decimals(row):
    columns = table(f"hours,censored\n{row}\n460,1\n470,1")
    assert columns["hours"][-2:] == [460, 470] and columns["censored"][-2:] == [1, 1]


@pytest.mark.parametrize("mark", ".,")
def test_many_groups_of_three_beside_hundreds_are_thousands(mark):
    values = [450, 460, *range(1150, 9000, 700)]
    assert only("hours\n" + "\n".join(f"{value:,}".replace(",", mark) for value in values)) == values


def test_row_names_move_no_heading():
    assert table("a;b\n7;1,5;3\n2;2,5;4") == {"column 1": [7, 2], "a": [1.5, 2.5], "b": [3, 4]}
    assert table(",x\n7,1.5\n2,2.5") == {"column 1": [7, 2], "x": [1.5, 2.5]}
    assert table("Title\n1,1.5\n2,2.5") == {"column 1": [1, 2], "column 2": [1.5, 2.5]}


def test_figures_beside_the_first_rows_leave_the_header_alone():
    assert table("x;;;\n1,5;;Mean;3\n2;;;\n3;;;\n4;;;")["x"] == [1.5, 2, 3, 4]


def test_a_workbooks_infinity_is_no_number():
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook({"s": [["x"], [1], [2], [7]]}))) as old,
        zipfile.ZipFile(content, "w") as new,
    ):
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"<v>7</v>", b"<v>1e999</v>"))
    assert only(content.getvalue()) == [1, 2]


def test_a_sum_without_a_caption_is_pointed_out():
    assert "sum of the others" in read("x\n1.5\n2.5\n3\n4\n11").notes[-1]


def test_a_decimal_mark_that_the_file_lacks_is_refused():
    with pytest.raises(InvalidInput, match="no decimal comma"):
        read("x\n1.5\n2.5\n3.5\n4", decimal="comma")


def test_empty_rows_below_the_data_do_not_count():
    content = b"a;b\n1;2\n" + b";\n" * 2000
    assert read_columns(content, limits=Limits(max_entries=3)).columns[0].values == [1]


def test_the_header_can_be_declared():
    assert table("2023;2024\n1;2", header=True) == {"2023": [1], "2024": [2]}
    assert only("red\ngreen", header=False) == ["red", "green"]
    assert list(table("a,a,\n1,2,3")) == ["a", "a (2)", "column 3"]
    assert only("město\nČáslav".encode("cp1250"), encoding="windows-1250") == ["Čáslav"]


def test_a_workbook():
    rows = [
        ["Audit"],
        [],
        ["arrived", "wait", "stay", "cost"],
        [datetime(2024, 3, 1, 8, 5), time(0, 1, 30), timedelta(hours=30), 0],
        [datetime(2024, 3, 2), time(2), timedelta(minutes=1), "2,5"],
        [datetime(2024, 3, 3), time(3), timedelta(minutes=2), 1.125],
    ]
    content = workbook({"Cover": [["Read me"]], "March": rows, "April": [["x"], [1]]})
    assert table(content) == {
        "arrived": ["2024-03-01T08:05:00", "2024-03-02T00:00:00", "2024-03-03T00:00:00"],
        "wait": [90, 7200, 10800],
        "stay": [108000, 60, 120],
        "cost": [0, 2.5, 1.125],
    }
    assert "'April'" in read(content).notes[0]
    assert only(content, sheet="april") == only(content, sheet="3") == [1]
    with pytest.raises(InvalidInput, match="March"):
        read(content, sheet="May")
    with pytest.raises(UnreadableInput, match="damaged"):
        read(content[:-40])


def test_limits(monkeypatch):
    with pytest.raises(InputTooLarge, match="cells"):
        read(workbook({"Sparse": {(0, 0): 1, (1_000_000, 900): 2}}))
    with pytest.raises(InputTooLarge, match="3 rows"):
        read_columns(b"x\n1\n2\n3\n4", limits=Limits(max_entries=3))
    with pytest.raises(InputTooLarge, match="columns"):
        read(("a;" * 1200 + "\n") * 2)
    monkeypatch.setattr("variated.formats.columns.workbook.MOST_UNPACKED_BYTES", 1 << 20)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as package:
        package.writestr("xl/workbook.xml", bytes(2 << 20))
    with pytest.raises(InputTooLarge, match="unpack"):
        read(packed.getvalue())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no values"),
        (b"time\n", "no values"),
        (b'a,b\n1,"x\n2,y\n3,z', "Row 2 has a quote"),
        (b"id,time\n1,17,3\n2,27,5", "Row 2 has 3 cells"),
        (b"x\n13/01/2024\n01/13/2024", "one order"),
        (b'{"data": [1.5, 2.5, 3.5]}', "JSON"),
        (b"<html><table><tr><td>1,2", "HTML"),
        (b"--x\r\nContent-Disposition: form-data\r\n\r\n1\r\n--x--", "not a form"),
        (b"\xd0\xcf\x11\xe0\xa1", ".xls"),
        (b"\x89PNG\r\n\x1a\n\x00\x01", "not a text file"),
    ],
)
def test_refusals(content, words):
    with pytest.raises(VariatedError, match=words):
        read(content)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.text('0123456789,.; \t\n\n"-:/ex#%', max_size=40), st.sampled_from([None, True, False]))
def test_any_text_is_read_or_refused(text, header):
    try:
        columns = read(text, header=header).columns
    except VariatedError:
        return
    assert len({len(column.values or column.texts) + len(column.missing) for column in columns}) == 1
