"""The view of arrivals at a varying rate."""

import subprocess
import sys
import tomllib

import pytest

from tests.web.test_charts import curve, scale, shapes


def test_the_chart_the_file_and_the_code_hold_the_same_events(explorer, http):
    explorer.open("view=arrivals&step=10&rates=1,3&cyclic=true&start=5&end=45&seed=7")
    times = http.get("/v1/arrivals?step=10&rates=1,3&cyclic=true&start=5&end=45&seed=7").json()["values"]
    assert explorer.text("#rate-note") == f"{len(times)} arrivals from 5 to 45, where 80 are expected."
    corners = [(5, 1), (10, 1), (10, 3), (20, 3), (20, 1), (30, 1), (30, 3), (40, 3), (40, 1), (45, 1)]
    assert curve(explorer, "rate") == [pytest.approx(corner, abs=0.01) for corner in corners]
    x, y = scale(explorer, "rate", "x"), scale(explorer, "rate", "y")
    for left, width, top in shapes(explorer, "#rate .bar", "x", "width", "y"):
        held = sum(x(left) <= time < x(left + width) for time in times)
        assert (x(left + width) - x(left)) * y(top) == pytest.approx(held)
    assert [float(line) for line in explorer.download()[1].split()[1:]] == times
    printed = subprocess.check_output([sys.executable, "-c", explorer.code("Python")], env={"no_proxy": "*"})
    assert [float(line) for line in printed.split()] == times[:5]


def test_the_table_is_edited_and_copied_into_a_study(explorer, http):
    explorer.open("view=arrivals").type("rates", "0,5;1,5").type("step", "0.1").pick("Given times")
    assert explorer.field("times").input_value() == "0, 0.1, 0.2"
    explorer.choose("interpolation", "linear")
    assert "3 times need 3 rates" in explorer.fault("rates")
    explorer.type("rates", "0, 2, 0").field("cyclic").check()
    study = explorer.settled().copied("Copy as a study input")
    table = {"rates": [0, 2, 0], "times": [0, 0.1, 0.2], "interpolation": "linear", "cyclic": True}
    assert tomllib.loads(study) == {"inputs": {"arrivals": {"arrivals": table}}}
    assert explorer.open(explorer.copied("Copy link").partition("#")[2]).recipe().items() >= table.items()


def test_extreme_tables_are_drawn(explorer):
    explorer.open("view=arrivals&step=1&rates=1e7&seed=1")
    assert explorer.text("#rate-note").startswith("The first 100,000 arrivals from 0 to 0.0")
    for table in ["rates=0", "rates=1&start=1", "rates=0.01,0&cyclic=true&end=1e5"]:
        explorer.follow(f"view=arrivals&step=1&seed=1&{table}")
        assert explorer.text("#arrivals-problem") == ""
        assert "NaN" not in explorer.page.locator("#events").inner_html()
