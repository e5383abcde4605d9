import pytest

from tests.support.drawing import refusal, values
from tests.support.laws import resolved

TRIAGE = {"name": "categorical", "labels": ["urgent", "standard", "minor"]}


def test_a_value_is_the_position_in_the_order_given():
    assert set(values(TRIAGE | {"weights": [1, 0, 1]}, count=50, seed=1)) == {0, 2}
    assert resolved(TRIAGE).spec.value_labels() == TRIAGE["labels"]


def test_numbers_and_truth_values_become_their_text():
    labels = resolved(TRIAGE | {"labels": [1, 2.0, 2.5, True, "07"]}).spec.value_labels()
    assert labels == ["1", "2", "2.5", "true", "07"]


@pytest.mark.parametrize("modifiers", [{"lower": 1}, {"clamp_lower": 1}, {"lower": 1, "round": "up"}])
def test_a_modifier_that_keeps_positions_is_served(modifiers):
    assert set(values(TRIAGE | modifiers, count=50, seed=1)) == {1, 2}


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"labels": ["1", 1]}, "/labels"),
        ({"labels": list(range(10_001))}, "/labels"),
        *(({"labels": ["a", bad]}, "/labels/1") for bad in (" ", "x" * 201, "b\r", "b\0", None, "\ud800")),
        ({"weights": [1, 2]}, "/weights"),
        ({"shift": 1}, "/shift"),
        ({"round": "up", "round_to": 2}, "/round_to"),
        ({"clamp_lower": 0.5}, "/clamp_lower"),
        ({"clamp_upper": -1}, "/clamp_upper"),
    ],
)
def test_what_would_part_values_from_labels_is_refused(changes, pointer):
    assert refusal(resolved, TRIAGE | changes).pointer == pointer


def test_a_mixture_cannot_drop_labels():
    assert refusal(resolved, {"name": "mixture", "components": [TRIAGE]}).pointer == "/components/0"
