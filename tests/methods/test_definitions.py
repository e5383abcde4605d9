"""Every method against a plain reading of its definition: values, uniforms used, splits and truncation."""

import math

import numpy as np
import pytest

from tests.support import textbook as book
from tests.support.drawing import batch, joined, values
from variated.distributions import parse_distribution, resolve
from variated.limits import DEFAULT_LIMITS
from variated.methods import BLOCK, METHOD_NAMES, methods_of

NORMAL = {"name": "normal", "mean": 3, "sd": 2}
LOGNORMAL = {"name": "lognormal", "mu": 1, "sigma": 0.5}
POISSON = {"name": "poisson", "mean": 6.5}
BINOMIAL = {"name": "binomial", "n": 7, "p": 0.5}
BINOMIAL_WEIGHTS = {k: math.comb(7, k) for k in range(8)}
CHI_SQUARE = {"name": "chi_square", "df": 3}
ERLANG = {"name": "erlang", "k": 5, "mean": 10}
MIXTURE = {"name": "mixture", "components": [NORMAL, {"name": "uniform", "max": 9}], "weights": [1, 3]}
CELLS = book.lookup_cells(BINOMIAL_WEIGHTS, 37)

# The method and its settings, the law, and one variate (or a pair) from the uniforms u.
CASES = [
    ({"method": "convolution"}, ERLANG, lambda u: sum(2 * book.exponential(u) for _ in range(5))),
    (
        {"method": "convolution"},
        {"name": "hypoexponential", "rates": [1, 5, 0.2]},
        lambda u: sum(book.exponential(u) / rate for rate in (1, 5, 0.2)),
    ),
    ({"method": "convolution"}, BINOMIAL, lambda u: sum(u() >= 0.5 for _ in range(7))),
    (
        {"method": "convolution"},
        {"name": "pascal", "n": 3, "mean": 9},
        lambda u: sum(book.geometric(u, 0.75) for _ in range(3)),
    ),
    ({"method": "convolution"}, CHI_SQUARE, lambda u: sum(book.phi_inverse(u()) ** 2 for _ in range(3))),
    (
        {"method": "composition"},
        {"name": "hyperexponential", "rates": [10, 7, 0.5], "weights": [7, 0, 3]},
        lambda u: book.hyper_erlang(u, [10, 7, 0.5], [1, 1, 1], [7, 0, 3]),
    ),
    (
        {"method": "composition"},
        {"name": "hyper_erlang", "rates": [1, 4, 2], "stages": [2, 6, 1], "weights": [1, 2, 1]},
        lambda u: book.hyper_erlang(u, [1, 4, 2], [2, 6, 1], [1, 2, 1]),
    ),
    (
        {"method": "composition"},
        MIXTURE,
        lambda u: 9 * u() if book.branch(u, [1, 3]) else 3 + 2 * book.phi_inverse(u()),
    ),
    ({"method": "box_muller"}, NORMAL, lambda u: [3 + 2 * z for z in book.box_muller(u)]),
    ({"method": "box_muller"}, LOGNORMAL, lambda u: [math.exp(1 + z / 2) for z in book.box_muller(u)]),
    ({"method": "arrivals"}, POISSON, lambda u: book.poisson_arrivals(u, 6.5)),
    ({"method": "product"}, POISSON, lambda u: book.poisson_product(u, 6.5)),
    ({"method": "rejection"}, NORMAL, lambda u: 3 + 2 * book.normal_rejection(u)),
    (
        {"method": "rejection"},
        BINOMIAL,
        lambda u: book.rejection(u, lambda v: int(8 * v), lambda k: BINOMIAL_WEIGHTS[k] / 35),
    ),
    (
        {"method": "rejection"},
        {"name": "triangular", "min": 1, "mode": 2, "max": 5},
        lambda u: book.rejection(u, lambda v: 1 + 4 * v, lambda x: min(x - 1, (5 - x) / 3)),
    ),
    (
        {"method": "rejection"},
        {"name": "beta", "alpha": 2, "beta": 2, "min": 2, "max": 4},
        lambda u: book.rejection(u, lambda v: 2 + 2 * v, lambda x: (x - 2) * (4 - x)),
    ),
    (
        {"method": "rejection"},
        {"name": "density", "pdf": "x^2", "min": 0, "max": 3},
        lambda u: book.rejection(u, lambda v: 3 * v, lambda x: x * x / 9),
    ),
    ({"method": "redraw"}, NORMAL | {"lower": -1e6}, lambda u: 3 + 2 * book.phi_inverse(u())),
    ({"method": "rvgs"}, {"name": "exponential", "mean": 2}, lambda u: 2 * book.exponential(u)),
    ({"method": "rvgs"}, ERLANG, lambda u: sum(2 * book.exponential(u) for _ in range(5))),
    ({"method": "rvgs"}, POISSON, lambda u: book.poisson_arrivals(u, 6.5)),
    ({"method": "rvgs"}, LOGNORMAL, lambda u: math.exp(1 + book.odeh_evans(u) / 2)),
    ({"method": "rvgs"}, CHI_SQUARE, lambda u: sum(book.odeh_evans(u) ** 2 for _ in range(3))),
    ({"method": "rvgs"}, {"name": "student", "df": 4}, lambda u: book.rvgs_student(u, 4)),
    ({"method": "lookup_table", "cells": 37}, BINOMIAL, lambda u: CELLS[int(37 * u())]),
    (
        {"method": "normal_approximation"},
        POISSON,
        lambda u: max(0, math.ceil(6.5 + math.sqrt(6.5) * book.phi_inverse(u()) - 0.5)),
    ),
    ({"method": "power_approximation"}, NORMAL, lambda u: 3 + 2 * book.power_approximation(u)),
]
each_case = pytest.mark.parametrize(
    ("method", "law", "definition"),
    CASES,
    ids=[f"{method['method']}-{law['name']}" for method, law, _ in CASES],
)
UNIFORMS = values(seed=11, offset=5, count=4 * BLOCK)


def by_the_book(definition, uniforms, shift=0, lower=-math.inf, upper=math.inf):
    """The variates made until just over so many uniforms are used, and that number."""
    u, made, used = book.Tape(UNIFORMS), [], 0
    while used < uniforms:
        kept = [x + shift for x in np.atleast_1d(definition(u)).tolist() if lower <= x + shift <= upper]
        if kept:
            made += kept
            used = u.used
    return made, used


def test_every_method_has_a_case():
    assert {method["method"] for method, _, _ in CASES} == set(METHOD_NAMES) - {"inversion"}


@each_case
def test_values_and_next_offset_across_blocks(method, law, definition):
    expected, used = by_the_book(definition, BLOCK + 500)
    drawn = batch(law, seed=11, offset=5, count=len(expected), **method)
    np.testing.assert_allclose(joined(drawn.blocks()), expected, rtol=1e-11, atol=1e-12)
    assert drawn.next_offset == 5 + used
    sampler = methods_of(resolve(parse_distribution(law, DEFAULT_LIMITS)))[method["method"]]
    assert sampler.uniforms == pytest.approx(used / len(expected), rel=0.03)


@each_case
def test_truncation_draws_again_after_the_shift(method, law, definition):
    cuts = {"shift": 0.5, "lower": 1.5, "upper": 6.5}
    expected, used = by_the_book(definition, 3000, **cuts)
    drawn = batch(law | cuts, seed=11, offset=5, count=len(expected), **method)
    np.testing.assert_allclose(joined(drawn.blocks()), expected, rtol=1e-11, atol=1e-12)
    assert drawn.next_offset == 5 + used


@each_case
@pytest.mark.parametrize("generator", ["philox", "lehmer"])
def test_split_draws_equal_one_draw_and_the_recipe_replays(method, law, definition, generator):
    recipe = {"seed": 3, "generator": generator, **method}
    first = batch(law | {"shift": -2}, count=8, **recipe)
    rest = batch(**first.recipe | {"count": 13, "offset": first.next_offset})
    whole = batch(law | {"shift": -2}, count=21, **recipe)
    assert np.array_equal(joined([*first.blocks(), *rest.blocks()]), joined(whole.blocks()))
    assert rest.next_offset == whole.next_offset
    assert batch(law, count=0, offset=4, **recipe).next_offset == 4


@each_case
def test_a_method_called_monotone_is_so_and_any_other_warns(method, law, definition):
    plain, mirrored = (batch(law, seed=3, count=2000, antithetic=flag, **method) for flag in (False, True))
    warned = any("not monotone" in warning for warning in mirrored.warnings)
    assert warned != methods_of(resolve(parse_distribution(law, DEFAULT_LIMITS)))[method["method"]].monotone
    assert warned or np.corrcoef(joined(plain.blocks()), joined(mirrored.blocks()))[0, 1] < -0.4


def test_an_odd_box_muller_count_drops_the_last_partner():
    drawn = batch(NORMAL, method="box_muller", seed=1, count=3)
    assert drawn.next_offset == 4
    assert np.array_equal(joined(drawn.blocks()), values(NORMAL, method="box_muller", seed=1, count=4)[:3])


def test_a_variate_may_span_many_blocks():
    n = 3 * BLOCK + 7
    drawn = batch({"name": "binomial", "n": n, "p": 0.25}, method="convolution", seed=2, count=2)
    blocks = list(drawn.blocks())
    assert joined(blocks).tolist() == (values(seed=2, count=2 * n).reshape(2, n) >= 0.75).sum(axis=1).tolist()
    assert len(blocks) == 7


def test_a_draw_too_large_to_keep_is_made_again_alike():
    recipe = {"method": "rejection", "seed": 8}
    large, small = batch(NORMAL, count=600_000, **recipe), batch(NORMAL, count=300_000, **recipe)
    rest = batch(NORMAL, count=300_000, offset=small.next_offset, **recipe)
    assert np.array_equal(joined(large.blocks()), joined([*small.blocks(), *rest.blocks()]))
    assert large.next_offset == rest.next_offset


@pytest.mark.parametrize(
    ("law", "method", "value", "used"),
    [
        ({"name": "binomial", "n": 0, "p": 0.5}, "convolution", 0, 0),
        ({"name": "binomial", "n": 3, "p": 1}, "convolution", 3, 15),
        ({"name": "pascal", "n": 2, "p_success": 1}, "rvgs", 0, 10),
        ({"name": "pascal", "n": 0, "p_success": 0.5}, "convolution", 0, 0),
        ({"name": "poisson", "mean": 0}, "arrivals", 0, 5),
        ({"name": "poisson", "mean": 0}, "product", 0, 5),
        ({"name": "deterministic", "value": 2, "shift": 1, "lower": 0}, "redraw", 3, 0),
    ],
)
def test_degenerate_parameters(law, method, value, used):
    drawn = batch(law, method=method, seed=1, count=5)
    assert (joined(drawn.blocks()).tolist(), drawn.next_offset) == ([value] * 5, used)
