import pytest

from variated.errors import InvalidInput
from variated.formats.queries import decode_fields, query_fields
from variated.sampling import Recipe


def decode_query(query, model):
    return decode_fields(query_fields(query), model)


def data(query, field="data"):
    return decode_query(f"distribution=empirical&{query}".encode(), Recipe)["distribution"][field]


@pytest.mark.parametrize(
    "query",
    [
        "data=1,5&data=2,5",
        "data=-1,5&data=2",
        "data[]=1,5&data[]=2,5",
        "data=1,200.5&data=950",
        "data=1.200,5&data=950",
        "data=1,200,000&data=950",
        "data=1,5;2,5",
        "data=1,5+2,5",
        "data=1,5,+2,5",
        "data=17,3%0D%0A27,5",
        "data=1,000,2,500",
        "data=3,1,05",
    ],
)
def test_a_comma_that_may_be_inside_a_number_is_refused(query):
    with pytest.raises(InvalidInput, match="decimal comma") as refusal:
        data(query)
    assert refusal.value.faults[0].pointer == "/distribution/data"


@pytest.mark.parametrize(
    ("query", "values"),
    [
        ("data=1,5", [1, 5]),
        ("data=1,+5,+20", [1, 5, 20]),
        ("data=1,0,0.05,100", [1, 0, 0.05, 100]),
        ("data=08,09,10", [8, 9, 10]),
        ("data=1.5,2.5&data=3", [1.5, 2.5, 3]),
        ("data=1,2,3&data=4", [1, 2, 3, 4]),
        ("data=[1,5]&data=[2,5]", [1, 5, 2, 5]),
    ],
)
def test_a_plain_list_is_read(query, values):
    assert list(map(float, data(query))) == values


@pytest.mark.parametrize(
    ("query", "labels"),
    [
        ("labels=red,+amber", ["red", "amber"]),
        ("labels=[red,amber]", ["red", "amber"]),
        ("labels=[0-5],[6-9]", ["[0-5]", "[6-9]"]),
        ("labels=a,+b&labels=c", ["a, b", "c"]),
        ('labels=["a,+b","1e+2"]', ["a, b", "1e 2"]),
    ],
)
def test_a_list_of_texts(query, labels):
    assert data(query, "labels") == labels


def test_a_field_of_an_object_is_checked_too():
    with pytest.raises(InvalidInput, match="thousands") as refusal:
        decode_query(b"distribution=binomial&p=0.1&varying.n=1,200&varying.n=950", Recipe)
    assert refusal.value.faults[0].pointer == "/varying/n"


def test_a_point_that_may_separate_thousands_gets_a_warning(http):
    body = '{"distribution": {"name": "normal", "sd": 2.000}, "count": %s, "seed": 1}'
    documents = [
        http.get("/v1/variates?distribution=normal&sd=2.000&count=10.000").json(),
        http.post("/v1/variates", content=body % "10.000").json(),
        http.post("/v1/variates", content=(body % '["10.000"]').encode("utf-16")).json(),
        http.post("/v1/summary", content=body % "10.000").json(),
    ]
    for document in documents:
        (warning,) = document["warnings"]
        assert document["recipe"]["count"] == 10 and "write 10000" in warning
    warning = http.get("/v1/variates.csv?distribution=binomial&p=0.5&n=1.000").headers["Variated-Warning"]
    assert warning.startswith("n 1.000 was read as 1.")
    for plain in ("10.0", "10.0000", "1.000e1"):
        assert "warnings" not in http.post("/v1/variates", content=body % plain).json()
