import pytest
from playwright.sync_api import expect

from tests.support.browser import Explorer, find_chromium, launched
from tests.support.server import Server

expect.set_options(timeout=30_000)


# Playwright keeps an event loop running, so it must stop before tests of other folders start their own.
@pytest.fixture(scope="module")
def browser():
    chromium = find_chromium()
    if chromium is None:
        pytest.skip("The explorer's browser tests need chromium on PATH; .ci/browser installs it.")
    with launched(chromium) as running:
        yield running


@pytest.fixture
def tabs(browser, server):
    """Opens tabs, and fails the test if any of them complained."""
    opened = []

    def open_tab(url=server.url, **options):
        opened.append(Explorer(browser, url, **options))
        return opened[-1]

    yield open_tab
    for tab in opened:
        tab.context.close()
    assert [complaint for tab in opened for complaint in tab.complaints] == []


@pytest.fixture
def explorer(tabs):
    return tabs()


@pytest.fixture(scope="session")
def key():
    return "s3cr3t'\"$key"


@pytest.fixture(scope="session")
def locked(tmp_path_factory, key):
    """A server with keys on. Its client sends ada's."""
    with Server(tmp_path_factory.mktemp("locked"), api_keys=f"ada:{key},bob:another-key") as running:
        running.http.headers["Authorization"] = f"Bearer {key}"
        yield running
