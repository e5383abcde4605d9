"""From a file to a fitted distribution, and on to the explorer or a study."""

import tomllib
from datetime import datetime, timedelta

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.web.test_charts import scale, shapes

SECONDS = np.random.default_rng(1).gamma(4, 300, 60).round().astype(int).tolist()
HEADING = '<b>Dauer</b> "Süd"'
MORNINGS = [datetime(2026, 3, 13 + row // 6, 8) + timedelta(minutes=row % 6 * 35 + row) for row in range(60)]
EXPORT = "\r\n".join(
    [f"Nr;Ankunft;{HEADING};Art"]
    + [
        f"{row};{time:%d.%m.%Y %H:%M};{timedelta(seconds=seconds)};{'=eilig' if row % 4 else 'später'}"
        for row, (time, seconds) in enumerate(zip(MORNINGS, SECONDS, strict=True))
    ]
).encode("cp1252")


@pytest.fixture
def page(explorer):
    return explorer.open("view=fit")


def copied_input(page):
    ((name, definition),) = tomllib.loads(page.copied("Copy as a study input"))["inputs"].items()
    return name, definition


def test_a_german_export_becomes_a_study_input(page, http):
    page.upload("März.csv", EXPORT)
    assert "windows-1252" in page.text("#file-notes")
    assert page.field("column").input_value() == HEADING
    fitted = http.post("/v1/fit", json={"data": [s / 60 for s in SECONDS], "resamples": 0}).json()
    assert copied_input(page) == (
        "b_Dauer_b_Süd",
        {
            "description": "Fitted to 60 values from März.csv, in minutes.",
            "distribution": fitted["recommended"],
        },
    )
    study = page.copied("Copy as a study input").encode()
    assert http.put("/v1/studies/fitted", content=study).status_code == 201
    http.delete("/v1/studies/fitted")
    assert page.page.locator(".ranking label").all_text_contents() == [fit["title"] for fit in fitted["fits"]]
    assert page.page.locator(".thumbnail").count() >= 5

    # A fit far down the ranking comes without its curves, which the page then asks for.
    last = fitted["fits"][-1]
    page.press(f"Show all {len(fitted['fits'])} fits").pick(last["title"])
    expect(page.page.locator(".chosen h2")).to_have_text(f"Chosen: {last['title']}")
    page.page.locator(".chosen .chart").last.evaluate("chart => chart.id = 'qq'")
    x, y = scale(page, "qq", "x"), scale(page, "qq", "y")
    across, up = zip(*shapes(page, "#qq .point", "cx", "cy"), strict=True)
    question = {"distribution": last["distribution"], "at": fitted["plot"]["levels"]}
    assert list(map(x, across)) == pytest.approx(http.post("/v1/quantile", json=question).json()["values"])
    assert list(map(y, up)) == pytest.approx(sorted(s / 60 for s in SECONDS))
    page.page.get_by_role("link", name="Open in the explorer").click()
    expect(page.page.locator("#distribution-name")).to_contain_text(last["name"])
    assert page.settled().recipe()["distribution"] == last["distribution"]
    page.page.go_back()
    expect(page.page.locator(".chosen h2")).to_be_visible()


def test_units_labels_and_timestamps(page):
    page.upload("log.csv", EXPORT).choose("unit", "hours")
    assert f"{np.mean(SECONDS) / 3600:.5g}" in page.text("#fitted .facts")
    labels = copied_input(page.choose("column", "Art"))[1]["distribution"]
    assert dict(zip(labels["labels"], labels["weights"], strict=True)) == {"=eilig": 45, "später": 15}
    page.choose("column", "Ankunft").type("step", "6").type("period", "24")
    arrivals = copied_input(page)[1]["arrivals"]
    assert (arrivals["times"], arrivals["cyclic"]) == ([0, 6, 12, 18, 24], True)
    assert arrivals["rates"][0] == 0 < arrivals["rates"][1]
    assert "06:00" in page.text("#fitted .chart")
    assert "Europe/Berlin" in page.type("time zone", "Europe/Berlim").fault("time zone")
    assert page.text("#fitted") == ""
    assert "before this change" not in page.text("#fit-problem")
    page.upload("whole.csv", b"stay\n0:03\n0:01\n0:04\n0:01\n0:05\n0:02")
    assert "6 measurements" in page.text("#fitted .facts")


def test_censoring_is_lined_up_by_row(page):
    rows = "hours,censored,state\n5,0,failed\nNA,1,running\n7,1,running\n9,0,\n4,0,failed\n12,1,running\n"
    with page.page.expect_request("**/v1/fit") as sent:
        page.upload("fans.csv", rows.encode())
    assert sent.value.post_data_json == {"data": [5, 7, 9, 4, 12], "censored": [0, 1, 0, 0, 1]}
    assert "is empty beside 1" in page.choose("censored", "state").fault("censored")


def test_whole_numbers_are_counts_or_measurements_or_arrival_times(page):
    page.field("Or paste cells").fill("3 1 4 1 5 2 2 6 5 3 5 0")
    assert "12 counts" in page.settled().text("#fitted .facts")
    assert page.page.locator(".chosen .mass").count() > 5
    page.choose("whole numbers", "measurements")
    assert "12 measurements" in page.text("#fitted .facts")
    assert "12 arrivals" in page.pick("Arrival times").text("#fitted .facts")


def test_a_dropped_file_that_is_ambiguous_is_asked_about(page):
    page.upload("first.csv", EXPORT)
    transfer = page.page.evaluate_handle(
        """() => {
            const transfer = new DataTransfer();
            transfer.items.add(new File(["1.200\\n950\\n1.430\\n875\\n1.010"], "costs.txt"));
            return transfer;
        }"""
    )
    page.page.dispatch_event("#fit h1", "drop", {"dataTransfer": transfer})
    assert "could be 1.2 or 1200" in page.settled().text("#file-problem")
    assert page.text("#fitted") == ""
    assert "1093" in page.press("It is 1200").text("#fitted .facts")
    assert "a PDF" in page.upload("report.pdf", b"%PDF-1.7").text("#file-problem")
