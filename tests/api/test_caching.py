import pytest

SEEDED = "/v1/variates?distribution=normal&count=3&seed=1"


@pytest.mark.parametrize(
    "url", [SEEDED, "/v1/variates?distribution=normal&generator=mrg32k3a&state=1,2,3,4,5,6"]
)
def test_a_seeded_get_is_immutable(http, url):
    first = http.get(url)
    assert first.headers["Cache-Control"] == "public, max-age=31536000, immutable"
    again = http.get(url, headers={"If-None-Match": f'"other", W/{first.headers["ETag"]}'})
    assert (again.status_code, again.content, again.headers["ETag"]) == (304, b"", first.headers["ETag"])


@pytest.mark.parametrize("other", [SEEDED + "0", SEEDED.replace("?", ".csv?")])
def test_another_seed_or_format_has_another_tag(http, other):
    assert http.get(other, headers={"If-None-Match": http.get(SEEDED).headers["ETag"]}).status_code == 200


@pytest.mark.parametrize("query", ["distribution=normal", "distribution=normal&count=50000", "seed=1"])
def test_an_unseeded_get_or_an_error_is_never_stored(http, query):
    headers = http.get(f"/v1/variates.bin?{query}").headers
    assert headers["Cache-Control"] == "no-store" and "ETag" not in headers
