"""A draw that cannot finish, or could give an infinite value, is refused."""

import numpy as np
import pytest

from tests.support.drawing import batch, refusal, values
from variated.errors import Unavailable
from variated.fields import parse
from variated.limits import Limits
from variated.sampling import Recipe, plan

NORMAL = {"name": "normal"}
TINY_LCG = {"generator": "lcg", "lcg": {"a": 5, "c": 3, "m": 16}}
HUGE_LOGNORMAL = {"name": "lognormal", "mu": 0, "sigma": 200}


@pytest.mark.parametrize(
    ("law", "recipe", "pointer", "words"),
    [
        (
            NORMAL,
            {"method": "arrivals"},
            "/method",
            "inversion, box_muller, rejection, rvgs, power_approximation",
        ),
        (NORMAL, {"method": "redraw"}, "/method", "needs a truncation"),
        (NORMAL, {"method": "box-muler"}, "/method", "box_muller"),
        (NORMAL, {"cells": 5}, "/cells", "lookup_table"),
        (NORMAL, {"proposal": NORMAL}, "/proposal", "rejection"),
        (NORMAL, {"method": "rejection", "bound": 2}, "/bound", "proposal"),
        ({"name": "bernoulli", "p": 0.5}, {"method": "lookup_table", "cells": 10**7}, "/cells", "at most"),
        ({"name": "chi_square", "df": 2.5}, {"method": "convolution"}, "/method", "inversion"),
        ({"name": "beta", "alpha": 0.5, "beta": 2}, {"method": "rejection"}, "/method", "proposal"),
        ({"name": "poisson", "mean": 2}, {"method": "lookup_table"}, "/method", "outcomes"),
        ({"name": "poisson", "mean": 1e10}, {"method": "arrivals"}, "/count", "inversion"),
        (NORMAL | {"lower": 7}, {"method": "box_muller"}, "/count", "inversion"),
        (NORMAL | {"lower": 40}, {"method": "redraw"}, "/method", "inversion"),
        (NORMAL | {"lower": 5.2}, {"method": "power_approximation"}, "/method", "only from"),
        (NORMAL | {"lower": 5.5}, {"method": "redraw", **TINY_LCG}, "/method", "period"),
        (NORMAL, {"method": "rejection", "generator": "lcg", "lcg": {"a": 1, "m": 16}}, "/method", "period"),
        (
            {"name": "poisson", "mean": 5},
            {"method": "product", "generator": "lcg", "lcg": {"a": 1, "m": 2**40}, "seed": 2**40 - 1},
            "/method",
            "period",
        ),
        (
            {"name": "discrete", "values": [1, 2, 3], "weights": [1, 1e-4, 1], "lower": 2, "upper": 2},
            {"method": "lookup_table"},
            "/cells",
            "Raise cells",
        ),
        (NORMAL | {"lower": 6.2}, {"method": "redraw", "generator": "lehmer"}, "/method", "period holds"),
        (HUGE_LOGNORMAL, {"method": "box_muller"}, "/distribution/upper", "upper"),
        (HUGE_LOGNORMAL, {"method": "rvgs"}, "/distribution/upper", "upper"),
        ({"name": "erlang", "k": 10**7, "scale": 1e300}, {"method": "rvgs"}, "/distribution", "units"),
        ({"name": "pascal", "n": 99, "p_success": 1e-14}, {"method": "rvgs"}, "/distribution/upper", "2^53"),
    ],
)
def test_refused(law, recipe, pointer, words):
    fault = refusal(batch, law, **{"seed": 15} | recipe)
    assert fault.pointer == pointer
    assert words in fault.detail


@pytest.mark.parametrize(
    "recipe",
    [
        {"distribution": NORMAL, "method": "rejection", "proposal": {"name": "cauchy"}, "bound": 1e12},
        {"distribution": NORMAL | {"lower": 3}, "method": "redraw", **TINY_LCG},
        {"distribution": {"name": "erlang", "k": 1000, "scale": 1}, "method": "convolution", "count": 10**8},
    ],
)
@pytest.mark.parametrize("suffix", ["", ".bin"])
def test_a_draw_that_cannot_finish_is_a_422_before_any_value(http, recipe, suffix):
    reply = http.post(f"/v1/variates{suffix}", json={"seed": 1} | recipe)
    assert reply.status_code == 422
    assert "inversion" in reply.json()["detail"]


@pytest.mark.parametrize("method", ["box_muller", "rvgs", "redraw"])
def test_an_upper_bound_tames_a_law_that_would_overflow(method):
    drawn = values(HUGE_LOGNORMAL | {"upper": 10}, method=method, seed=1, count=50_000)
    assert drawn.size == 50_000
    assert drawn.max() <= 10


@pytest.mark.parametrize("method", ["inversion", "box_muller", "rejection", "rvgs", "power_approximation"])
@pytest.mark.parametrize("antithetic", [False, True])
def test_a_uniform_of_zero_gives_no_infinity(method, antithetic):
    assert np.isfinite(
        values(NORMAL, method=method, antithetic=antithetic, seed=9, count=40, **TINY_LCG)
    ).all()


def test_the_cap_is_on_the_uniforms_really_used():
    recipe = {"method": "rejection", "seed": 3, "count": 100}
    used = batch(NORMAL, **recipe).next_offset
    assert used > 364, "the seed must be one that takes more than the 363.1 expected"
    assert batch(NORMAL, Limits(max_uniforms=used), **recipe).next_offset == used
    assert "passed the limit" in refusal(batch, NORMAL, Limits(max_uniforms=used - 1), **recipe).detail


def test_a_first_pass_stops_when_cancelled():
    recipe = parse(Recipe, {"distribution": NORMAL, "method": "rejection", "count": 10**9})
    with pytest.raises(Unavailable):
        plan(recipe, cancelled=iter([False, False, True]).__next__)
