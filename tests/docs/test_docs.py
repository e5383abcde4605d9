import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from tests.docs import reference
from tests.support.server import environment

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/*.md")]


def text_of(page):
    return page.read_text(encoding="utf-8")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_the_distribution_reference_is_current():
    assert text_of(reference.PAGE) == reference.page(), "Run scripts/reference"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)", text_of(page)):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    readme = text_of(ROOT / "README.md")
    assert [
        path
        for page in ROOT.glob("docs/**/*.md")
        if f"({(path := page.relative_to(ROOT).as_posix())})" not in readme
    ] == []


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md"])
def test_a_first_page_shows_what_its_commands_print(server, http, page):
    clinic = ROOT / "examples" / "clinic"
    http.put("/v1/studies/clinic", content=(clinic / "clinic.toml").read_bytes()).raise_for_status()
    text = text_of(ROOT / page)
    requests = re.findall(r"curl '(?:http://[^/]+)(/[^']+)'\n((?: {4}\S+\n)+)", text)
    assert requests and all(http.get(path).text.split() == shown.split() for path, shown in requests)
    command = [sys.executable, clinic / "clinic.py"]
    printed = subprocess.check_output(command, env=environment(url=server.url), text=True)
    assert textwrap.indent(printed, "    ") in text
