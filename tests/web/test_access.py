"""The keyboard, a narrow screen, and both colour schemes."""

import re

import pytest
from playwright.sync_api import expect

TEXTS = {
    "text": ["page", "card", "sunken", "bad-wash"],
    "quiet": ["page", "card", "sunken", "accent-wash"],
    "accent": ["card", "accent-wash"],
    "on-accent": ["accent"],
    "good": ["good-wash"],
    "caution": ["caution-wash"],
    "bad": ["card", "bad-wash"],
}
MARKS = ["edge", "sample", "bar-edge", "exact"]


def luminance(explorer, colour):
    """As WCAG 2 defines it."""
    read = "name => getComputedStyle(document.body).getPropertyValue(name)"
    digits = explorer.page.evaluate(read, f"--{colour}").lstrip("#")
    channels = [byte / 255 for byte in bytes.fromhex(re.sub(r"^(.)(.)(.)$", r"\1\1\2\2\3\3", digits))]
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def contrast(explorer, *colours):
    darker, lighter = sorted(luminance(explorer, colour) for colour in colours)
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_colours_have_contrast(tabs, scheme):
    tab = tabs(color_scheme=scheme).open()
    assert (luminance(tab, "page") > 0.5) == (scheme == "light")
    assert not [(ink, on) for ink, papers in TEXTS.items() for on in papers if contrast(tab, ink, on) < 4.5]
    assert not [mark for mark in MARKS if contrast(tab, mark, "card") < 3]


def test_the_keyboard_alone_will_do(explorer):
    keyboard = explorer.open().page.keyboard
    for _ in range(7):
        keyboard.press("Tab")
    # The page's clock stands still, so a busy machine cannot put pauses between the letters.
    explorer.page.clock.set_fixed_time(0)
    keyboard.type("poi")
    expect(explorer.settled().field("distribution")).to_be_focused()
    for key in ("Tab", "Tab", "ArrowRight"):
        keyboard.press(key)
    assert explorer.settled().text("#distribution-name").split() == ["poisson", "mean", "9.1"]
    assert explorer.text("#announcement").startswith("10,000 values from poisson. Sampler check:")
    explorer.page.locator("#density").focus()
    for key in ("Home", "ArrowRight"):
        keyboard.press(key)
    assert re.fullmatch(r"x = 1\. Drawn: \d+\. Expected: 10\.2", explorer.text("#announcement"))


def test_every_control_has_a_name(explorer):
    explorer.open("distribution=mixture").choose("method", "rejection").choose("generator", "lcg")
    explorer.page.evaluate("document.querySelectorAll('details').forEach((part) => part.open = true)")
    controls = re.findall(
        r"- '?(?:textbox|slider|combobox|checkbox|radio|button|img)\b(.*)",
        explorer.page.locator("main").aria_snapshot(),
    )
    assert len(controls) > 50
    assert [control for control in controls if not control.startswith(' "')] == []


def test_a_narrow_screen_needs_no_sideways_scrolling(tabs, http):
    name = "narrow." + "n" * 100
    http.put(f"/v1/streams/{name}", json={"seed": 1}).raise_for_status()
    http.post(f"/v1/streams/{name}/variates", json={"distribution": {"name": "normal"}}).raise_for_status()
    tab = tabs(viewport={"width": 320, "height": 640}).open("distribution=mixture")
    width = "document.documentElement.scrollWidth"
    assert tab.page.evaluate(width) == 320
    assert tab.page.locator("#density").bounding_box()["width"] > 250
    tab.follow(f"view=streams&name={name}").button("Replay draw 1").click()
    expect(tab.page.locator("#stream .values li")).to_be_visible()
    assert tab.page.evaluate(width) == 320
    assert tab.follow("view=arrivals").page.evaluate(width) == 320
    tab.follow("view=fit").upload(f"{name}.csv", f"{name}\n0\n1\n1\n2\n0\n3\n".encode())
    assert "Recommended" in tab.text("#fitted")
    assert tab.page.evaluate(width) == 320
    study = {"inputs": {name: {"distribution": {"name": "normal"}}}, "scenarios": {name: {}}}
    http.put(f"/v1/studies/{name}", json=study).raise_for_status()
    assert tab.follow(f"view=studies&name={name}").page.evaluate(width) == 320
    http.delete(f"/v1/studies/{name}").raise_for_status()
    http.delete(f"/v1/streams/{name}").raise_for_status()
