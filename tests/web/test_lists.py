"""Lists of numbers, as they are typed and pasted."""

from playwright.sync_api import expect

# What is pasted, the answers that the page then asks for, and the data meant.
PASTES = [
    ("17,3\n27,5", ["One number"], [17.3, 27.5]),
    ("17,3\n27,5", ["Several numbers", "All, row by row"], [17, 3, 27, 5]),
    ("1,200\n950", ["It is 1200"], [1200, 950]),
    ("1.200\n950", ["It is 1.2"], [1.2, 950]),
    ("1 200", ["One number"], [1200]),
    ("1 200", ["Several numbers"], [1, 200]),
    ("1\t17.5\n2\t27.5", ["column 2: 17.5, 27.5"], [17.5, 27.5]),
    ("1,000,2,500", ["Every comma ends a number"], [1, 0, 2, 500]),
    ("1 200\n950", [], [1200, 950]),
    ("Ost;17,3\nSüd;1.027,5", [], [17.3, 1027.5]),
    ("[1,200]", [], [1, 200]),
]


def test_a_paste_is_read_as_meant_or_the_page_asks(explorer):
    explorer.open("distribution=empirical")
    for text, answers, data in PASTES:
        explorer.type("data", text)
        for answer in answers:
            assert explorer.fault("data"), text
            expect(explorer.page.locator("#test .badge")).to_have_count(0)
            expect(explorer.button("Download")).to_be_disabled()
            explorer.press(answer)
        assert explorer.recipe()["distribution"]["data"] == data


def test_the_box_says_what_it_read_and_left_out(explorer):
    explorer.open("distribution=empirical").type("data", "wait\n0:01:30\nNA\n0:02:00")
    said = explorer.text('[id="/distribution/data:reading"]')
    assert said.startswith("Read as 2 numbers: 90, 120.")
    assert "in seconds" in said
    assert "no value in row 3" in said


def test_a_link_does_not_settle_a_doubt(explorer):
    explorer.open("distribution=empirical&data=1,5&data=2,5")
    assert explorer.press("One number").recipe()["distribution"]["data"] == [1.5, 2.5]
    explorer.type("data", "1,200").page.reload()
    assert "could be" in explorer.settled().fault("data")


def test_a_matrix_must_be_whole(explorer):
    explorer.open("distribution=phase_type").type("transitions", "-3\t2,5\n0,5\t-1")
    assert explorer.recipe()["distribution"]["transitions"] == [[-3, 2.5], [0.5, -1]]
    assert "Row 1 lacks" in explorer.type("transitions", "-3\t\n0.5\t-1").fault("transitions")


def test_a_count_with_a_thousands_point_gets_a_warning(explorer):
    assert "was read as 10" in explorer.open().type("count", "10.000").text("#warnings")
