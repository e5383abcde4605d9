"""The guide's file leads to the guide's study."""

import re
import tomllib
from pathlib import Path

import pytest

from variated.fitting.families import catalogue

ROOT = Path(__file__).parents[2]


def test_the_example_file_gives_the_study_in_the_guide(http):
    guide = (ROOT / "docs/guides/fitting.md").read_text(encoding="utf-8")
    inputs = tomllib.loads(re.search(r"```toml\n(.*?)```", guide, re.DOTALL)[1])["inputs"]
    read = http.post("/v1/columns", content=(ROOT / "examples/fitting/ambulanz.csv").read_bytes())
    arrived, urgency, minutes = read.json()["columns"]

    treatment = http.post("/v1/fit", json={"data": minutes["values"], "resamples": 0}).json()["recommended"]
    rounded = {key: value if key == "name" else round(value, 3) for key, value in treatment.items()}
    assert rounded == inputs["treatment"]["distribution"]
    labels = http.post("/v1/fit", json={"labels": urgency["texts"]}).json()["recommended"]
    assert labels == inputs["urgency"]["distribution"]
    log = {"timestamps": arrived["texts"], "time_zone": "Europe/Berlin"}
    arrivals = http.post("/v1/fit/arrivals", json=log).json()["arrivals"]
    assert max(arrivals["rates"]) == pytest.approx(max(inputs["arrivals"]["arrivals"]["rates"]), abs=0.002)

    inputs = {"treatment": {"distribution": treatment}, "arrivals": {"arrivals": arrivals}}
    assert http.put("/v1/studies/ambulanz", json={"seed": 1, "inputs": inputs}).is_success
    assert http.get("/v1/studies/ambulanz/inputs/arrivals?count=1").json()["values"][0] > 480
    http.delete("/v1/studies/ambulanz")


def test_the_reference_lists_every_family_that_is_fitted():
    page = (ROOT / "docs/reference/fitting.md").read_text(encoding="utf-8")
    assert set(catalogue()) <= set(re.findall(r"\w+", page))
