"""The view of studies, on a server with keys, and its code run with each client."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.support.browser import Explorer

CLIENTS = Path(__file__).parents[2] / "clients"
NAME, INPUT, SCENARIO = "Praxis:Süd", "class 𠮷 if.x", "2nd núrse"
MARKUP = "<img src=x onerror=alert(1)>"
STUDY = {
    "description": MARKUP,
    "seed": 5,
    "inputs": {
        INPUT: {"distribution": {"name": "gamma", "mean": 22, "sd": 11}},
        "door": {"arrivals": {"step": 60, "rates": [0.5, 1], "cyclic": True}},
        "triage": {"distribution": {"name": "categorical", "labels": [MARKUP]}, "description": MARKUP},
        "patient": {"columns": [{"name": name, "distribution": {"name": "normal"}} for name in "ab"]},
        "split": {"vector": {"name": "multinomial", "n": 9, "weights": [1, 2, 3]}},
    },
    "scenarios": {SCENARIO: {INPUT: {"distribution": {"name": "gamma", "mean": 18, "sd": 9}}}},
}
# The file, a tool that it needs, and the command, for code that is run beside the checkout's client.
PROGRAMS = {
    "Python": ("model.py", sys.executable, '"$PYTHON" model.py'),
    "curl": ("model.sh", "curl", "sh model.sh | sed -n 2p"),
    "C": ("model.c", "curl-config", 'cc -std=c99 -Wall -Werror -I"$CLIENTS/c" model.c -lcurl -o m && ./m'),
    "Java": (
        "Model.java",
        "javac",
        'javac -encoding UTF-8 -d . -sourcepath "$CLIENTS/java/src/main/java" Model.java && java Model',
    ),
    "R": (
        "model.R",
        "Rscript",
        'R CMD INSTALL --no-docs --no-byte-compile --no-test-load -l . "$CLIENTS/r" >&2'
        " && R_LIBS=. Rscript model.R",
    ),
    "Go": (
        "model.go",
        "go",
        'go mod init model && go mod edit -require variated@v0.0.0 -replace "variated=$CLIENTS/go"'
        " && go run .",
    ),
    "TypeScript": (
        "model.mjs",
        "node",
        'mkdir node_modules && ln -s "$CLIENTS/typescript" node_modules/variated && node model.mjs',
    ),
}


@pytest.fixture(scope="module")
def tab(browser, locked, key):
    """On version 1 of the study, which a second version has followed."""
    for seed in (5, 6):
        locked.http.put(f"/v1/studies/{NAME}", json=STUDY | {"seed": seed}).raise_for_status()
    opened = Explorer(browser, locked.url, viewport={"width": 1280, "height": 2000}).unlock(key)
    yield opened
    opened.context.close()
    locked.http.delete(f"/v1/studies/{NAME}")
    assert opened.complaints == []


def visit(tab, **fields):
    tab.follow("view=studies")
    return tab.follow(urlencode({"view": "studies", "name": NAME, **fields}))


def test_each_input_has_its_picture_by_scenario_and_version(tab):
    tab.page.get_by_role("link", name="Studies").click()
    tab.page.get_by_role("link", name=NAME).click()
    expect(tab.page.locator("#study .chart:has(.bar)")).to_have_count(8)
    assert tab.text("#study .definition") == MARKUP
    assert tab.page.locator("main img").count() == 0
    card = tab.page.get_by_role("region", name=INPUT)
    expect(card).to_contain_text("gamma(mean 22")
    tab.field("Scenario").select_option(SCENARIO)
    expect(card).to_contain_text("gamma(mean 18")
    expect(tab.page.locator("#study .badge")).to_have_count(1)
    tab.field("Version").select_option("1")
    expect(tab.page.locator("#study .snippet")).to_contain_text("version=1")
    card.get_by_role("link", name="Open in the explorer").click()
    expect(tab.page.locator("#distribution-name")).to_contain_text("mean 18")
    assert tab.settled().recipe().items() >= {"seed": 5, "stream_name": INPUT}.items()


def test_an_unknown_scenario_or_version_is_said(tab):
    assert "has no scenario" in visit(tab, scenario="gone").text("#study .notice")
    assert "9" in visit(tab, version=9).text("#study .notice")


def printed(tab, language, folder, key):
    filename, needed, command = PROGRAMS[language]
    if not shutil.which(needed):
        pytest.skip(f"Running the {language} code needs {needed} on PATH; .ci/browser installs it.")
    if language == "TypeScript" and not (CLIENTS / "typescript/dist").exists():
        pytest.skip("Running the TypeScript code needs `npm ci` in clients/typescript.")
    (folder / filename).write_text(tab.code(language), encoding="ascii")
    variables = {"VARIATED_KEY": key, "PYTHON": sys.executable, "CLIENTS": CLIENTS, "no_proxy": "127.0.0.1"}
    ran = subprocess.run(
        command, shell=True, cwd=folder, env=os.environ | variables, capture_output=True, text=True
    )
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


@pytest.mark.parametrize("language", PROGRAMS)
def test_the_code_reads_the_input_on_show(tab, locked, key, tmp_path, language):
    choice = {"version": 1, "scenario": SCENARIO}
    (value,) = locked.http.get(f"/v1/studies/{NAME}/inputs/{INPUT}", params=choice).json()["values"]
    visit(tab, **choice).press(f"Code for {INPUT}")
    assert float(printed(tab, language, tmp_path, key)) == value


def test_the_code_reads_labels_and_rows(tab, key, tmp_path):
    visit(tab).press("Code for triage")
    assert printed(tab, "C", tmp_path, key) == MARKUP + "\n"
    assert sum(map(float, printed(tab.press("Code for split"), "C", tmp_path, key).split())) == 9
