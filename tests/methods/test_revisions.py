"""Which revision a recipe reports. The registry's tests hold revision 1 to its released bits."""

import json

import numpy as np
import pytest

from tests.registry.test_revisions import FILES, WRONG
from tests.support.drawing import batch, joined, values
from variated.errors import InvalidInput
from variated.fields import parse
from variated.sampling.summary import SummaryRecipe, summarise
from variated.sampling.traces import TraceRecipe, plan_trace

_RECORDS = map(json.loads, (FILES / "manifest.jsonl").read_bytes().splitlines())
FAULTY = [record["recipe"] for record in _RECORDS if "recipe" in record]
EXPONENTIAL = {"name": "exponential", "mean": 1}
TIED = {"name": "empirical", "data": [3, 3]}


def mixture(*components, **fields):
    return {"name": "mixture", "components": list(components), **fields}


@pytest.mark.parametrize("recipe", FAULTY)
def test_a_faulty_recipe_is_corrected_or_refused(recipe):
    try:
        corrected = batch(**recipe | {"revision": None})
    except InvalidInput as refusal:
        assert refusal.detail in batch(**recipe).warnings[0]
        return
    assert (corrected.recipe["revision"], corrected.warnings) == (2, [])
    assert np.array_equal(values(**corrected.recipe), joined(corrected.blocks()))
    assert not np.array_equal(values(**recipe), joined(corrected.blocks()))


@pytest.mark.parametrize(
    "recipe",
    [
        {"distribution": {"name": "empirical", "data": [1, 2, 2, 5]}},
        {"distribution": mixture(TIED, EXPONENTIAL), "method": "composition"},
        {"distribution": mixture(TIED, EXPONENTIAL, lower=3)},
        {"distribution": mixture(TIED, EXPONENTIAL, upper=2), "method": "redraw"},
        {"distribution": {"name": "density", "pdf": "exp(-x^2)", "min": -100, "max": 100}},
        {"distribution": {"name": "poisson", "mean": 2, "shift": 0.14, "lower": 1.14}},
        # Revision 1 never had other values for these.
        {"distribution": mixture({"name": "deterministic", "value": 3}, TIED, EXPONENTIAL)},
        {"distribution": mixture(EXPONENTIAL | {"clamp_upper": 1}, TIED)},
        {"distribution": {"name": "density", "pdf": "exp(-1/x)/x^2", "min": 0, "max": 10}},
    ],
)
def test_a_recipe_that_no_correction_touches_reports_1(recipe):
    drawn = batch(count=300, seed=1, **recipe)
    assert drawn.recipe["revision"] == 1
    for revision in (1, 2):
        named = batch(**drawn.recipe | {"revision": revision})
        assert (named.recipe["revision"], named.warnings) == (revision, [])
        assert np.array_equal(joined(named.blocks()), joined(drawn.blocks()))


def test_a_trace_reports_the_highest_revision_of_its_columns():
    columns = [
        {"name": "a", "distribution": EXPONENTIAL},
        {"name": "b", "distribution": WRONG["distribution"]},
    ]
    old, new = (
        plan_trace(parse(TraceRecipe, {"columns": columns, "count": 50, "seed": 1, "revision": r}))
        for r in (1, None)
    )
    assert (old.recipe["revision"], new.recipe["revision"], new.next["revision"]) == (1, 2, 2)
    assert (joined(old.column(1)).max(), joined(new.column(1)).max()) == (0.14, 1.14)
    assert "revision 1 is wrong" in old.warnings[0]


def test_a_summary_sets_revision_1s_sample_beside_the_right_theory():
    report = summarise(parse(SummaryRecipe, WRONG | {"seed": 1, "revision": 1}))
    assert (report["sample"]["max"], report["theory"]["max"]) == (0.14, 1.14)


def test_revision_1_writes_whole_numbers_as_it_did():
    """It lost the value 0.3, and what was left was whole."""
    distribution = {"name": "discrete", "values": [0.7, 1], "shift": -0.7, "upper": 0.3}
    assert batch(distribution, revision=1).integer and not batch(distribution).integer
