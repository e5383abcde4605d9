"""Traces: streams, interleaving, running sums, continuation and correlation."""

import numpy as np
import pytest
from scipy import stats

from tests.support import textbook as book
from tests.support.drawing import joined, refusal, values
from tests.support.tables import table, trace
from variated.fields import parse
from variated.sampling.traces import TraceRecipe, plan_trace

GAP = {"name": "gap", "distribution": {"name": "exponential", "mean": 2}}
CLOCK = GAP | {"name": "clock", "cumulative": True}
SIZE = {"name": "size", "distribution": {"name": "poisson", "mean": 3}}
NOISE = {"name": "noise", "distribution": {"name": "normal"}}
FEE = {"name": "fee", "distribution": {"name": "deterministic", "value": 7}}
WORK = {"name": "work", "distribution": {"name": "erlang", "k": 3, "scale": 1}, "method": "convolution"}
COUNTED = SIZE | {"method": "arrivals"}
TRIAGE = {"name": "triage", "distribution": {"name": "categorical", "labels": ["urgent", "minor"]}}
SPEARMAN = [[1, 0.7, -0.4], [0.7, 1, 0], [-0.4, 0, 1]]


def test_each_column_is_the_draw_on_the_stream_of_its_name():
    planned = trace(CLOCK, COUNTED, FEE, count=40_000, substream=2)
    address = {"seed": 5, "count": 40_000, "substream": 2}
    gaps = values(GAP["distribution"], stream_name="clock", **address)
    sizes = values(SIZE["distribution"], stream_name="size", method="arrivals", **address)
    assert np.array_equal(table(planned), np.column_stack([np.cumsum(gaps), sizes, np.full(40_000, 7)]))
    assert planned.integer[:2] == [False, True]


def test_columns_that_both_name_a_stream_share_its_uniforms():
    even = {"distribution": {"name": "uniform"}, "stream_name": "shared"}
    first, second = table(trace(even | {"name": "a"}, even | {"name": "b", "antithetic": True})).T
    assert np.array_equal(first, 1 - second)


@pytest.mark.parametrize("size", [SIZE | {"method": "normal_approximation"}, COUNTED])
def test_interleaved_columns_read_one_stream_as_a_program_would(size):
    u = book.Tape(values(seed=5, stream=4, count=5000))

    def poisson():
        if size is COUNTED:
            return book.poisson_arrivals(u, 3)
        return max(0, np.ceil(2.5 + 3**0.5 * book.phi_inverse(u())))

    rows = [
        [2 * book.exponential(u), 7, poisson(), sum(book.exponential(u) for _ in "abc")] for _ in range(300)
    ]
    planned = trace(GAP, FEE, size, WORK, interleave=True, stream=4, count=300)
    np.testing.assert_allclose(table(planned), rows, rtol=1e-13)
    assert planned.next_offset == u.used


def test_an_interleaved_box_muller_partner_waits_for_the_next_row():
    u = book.Tape(values(seed=5, count=4))
    (first, second), gaps = book.box_muller(u), [2 * book.exponential(u) for _ in "ab"]
    planned = trace(NOISE | {"method": "box_muller"}, GAP, interleave=True, count=2)
    np.testing.assert_allclose(table(planned), [[first, gaps[0]], [second, gaps[1]]], rtol=1e-13)


@pytest.mark.parametrize(
    ("columns", "recipe"),
    [
        ([CLOCK, COUNTED | {"cumulative": True}, FEE, WORK], {}),
        ([CLOCK | {"start": 100}, WORK, FEE], {"interleave": True, "generator": "lehmer", "count": 9000}),
        ([CLOCK, COUNTED], {"interleave": True, "stream_name": "all"}),
        ([CLOCK, SIZE, NOISE], {"correlation": SPEARMAN, "antithetic": True, "count": 11_000}),
        ([NOISE, FEE, CLOCK], {"correlation": SPEARMAN, "interleave": True}),
    ],
)
def test_next_continues_and_columns_agree_with_rows(columns, recipe):
    parts = [trace(*columns, **recipe)]
    while len(parts) < 3:
        parts.append(plan_trace(parse(TraceRecipe, parts[-1].next)))
    whole = plan_trace(parse(TraceRecipe, parts[0].recipe | {"count": 3 * parts[0].count}))
    assert np.array_equal(np.concatenate([table(part) for part in parts]), table(whole))
    assert np.array_equal([joined(whole.column(index)) for index in range(len(columns))], table(whole).T)


def test_correlation_gives_the_ranks_asked_for_and_keeps_the_marginals():
    share = {"name": "share", "distribution": {"name": "beta", "alpha": 2, "beta": 5}}
    drawn = table(trace(share, GAP, NOISE, correlation=SPEARMAN, count=200_000))
    # Without the conversion 0.7 would come out as 0.683.
    np.testing.assert_allclose(stats.spearmanr(drawn).statistic, SPEARMAN, atol=0.006)
    for column, law in zip(drawn.T, [stats.beta(2, 5), stats.expon(0, 2), stats.norm()], strict=True):
        assert stats.kstest(column, law.cdf).pvalue > 0.001


@pytest.mark.parametrize("interleave", [False, True])
def test_moving_a_correlated_column_changes_nothing(interleave):
    order = [2, 0, 1]
    moved = np.array(SPEARMAN)[np.ix_(order, order)].tolist()
    before = table(trace(GAP, SIZE, NOISE, correlation=SPEARMAN, interleave=interleave))
    assert np.array_equal(
        table(trace(NOISE, GAP, SIZE, correlation=moved, interleave=interleave)), before[:, order]
    )


def test_no_correlation_changes_nothing_and_perfect_correlation_is_allowed():
    assert np.array_equal(table(trace(GAP, NOISE, correlation=[[1, 0], [0, 1]])), table(trace(GAP, NOISE)))
    gaps, noise, _ = table(
        trace(GAP, NOISE, SIZE, correlation=[[1, -1, 0.5], [-1, 1, -0.5], [0.5, -0.5, 1]])
    ).T
    assert np.array_equal(gaps.argsort(), (-noise).argsort())


def test_a_categorical_column_has_its_labels():
    assert [labels and list(labels) for labels in trace(GAP, TRIAGE).labels] == [None, ["urgent", "minor"]]


def test_a_recipe_keeps_stream_names_and_gives_the_same_trace():
    for first in (trace(GAP | {"stream_name": "gaps"}), trace(GAP, interleave=True, stream_name="gaps")):
        assert (first.next | first.next["columns"][0])["stream_name"] == "gaps"
        assert np.array_equal(table(plan_trace(parse(TraceRecipe, first.recipe))), table(first))


def test_white_space_is_warned_of_in_whichever_name_gives_the_stream():
    assert "white space" in trace(GAP | {"name": "gap\r"}).warnings[0]
    assert "white space" in trace(GAP | {"stream_name": "gap "}).warnings[0]
    assert "white space" in trace(GAP, interleave=True, stream_name=" all").warnings[0]
    assert not trace(GAP | {"name": "gap ", "stream_name": "gap"}).warnings


@pytest.mark.parametrize("interleave", [False, True])
def test_a_dropped_box_muller_partner_is_warned_of(interleave):
    pairs = NOISE | {"method": "box_muller"}
    odd, even = (trace(GAP, pairs, count=count, interleave=interleave) for count in (3, 4))
    assert odd.drops_partner == [False, True]
    assert "drops its partner" in odd.warnings[0]
    assert not even.warnings


def test_the_warning_about_a_partner_says_how_to_go_on():
    pairs = NOISE | {"method": "box_muller"}
    assert "offset = 2 and skip = 1" in trace(pairs, count=3).warnings[0]
    second = trace(pairs | {"offset": 2, "skip": 1}, count=3)
    third = plan_trace(parse(TraceRecipe, second.next))
    assert np.array_equal([*table(second), *table(third)], table(trace(pairs, count=9))[3:])


HUGE = {"name": "a", "distribution": {"name": "deterministic", "value": 1e300}, "cumulative": True}
LONG = {"name": "a", "distribution": {"name": "equilikely", "min": 2**51, "max": 2**52}, "cumulative": True}


@pytest.mark.parametrize(
    ("columns", "recipe", "pointer"),
    [
        ([], {}, "/columns"),
        ([GAP, GAP], {}, "/columns/1/name"),
        ([GAP, SIZE | {"stream_name": "gap"}], {}, "/columns/1/stream"),
        ([GAP, SIZE], {"generator": "lehmer"}, "/columns/1/stream"),
        ([GAP | {"stream": 256}], {"generator": "lehmer"}, "/columns/0/stream"),
        ([GAP], {"stream": 0}, "/stream"),
        ([GAP | {"stream": 1}], {"interleave": True}, "/columns/0/stream"),
        ([GAP | {"start": 1}], {}, "/columns/0/start"),
        ([TRIAGE | {"cumulative": True}], {}, "/columns/0/cumulative"),
        ([NOISE | {"method": "box_muller", "skip": 1}], {"interleave": True}, "/columns/0/skip"),
        ([SIZE, GAP], {"method": "product"}, "/columns/1/method"),
        ([GAP, SIZE], {"count": 10**9}, "/count"),
        ([GAP, COUNTED], {"count": 10**6, "interleave": True}, "/count"),
        ([HUGE | {"start": 1.7976931e308}], {}, "/columns/0/cumulative"),
        ([LONG], {}, "/columns/0/cumulative"),
        ([GAP, COUNTED], {"correlation": [[1, 0], [0, 1]]}, "/columns/1/method"),
        ([GAP, SIZE], {"correlation": SPEARMAN}, "/correlation"),
        ([GAP, SIZE], {"correlation": [[1, 0.5], [0.4, 1]]}, "/correlation/0/1"),
        ([GAP, SIZE], {"correlation": [[1, 2], [2, 1]]}, "/correlation/0/1"),
        ([GAP, SIZE], {"correlation": [[1, 0], [0, 0.9]]}, "/correlation/1/1"),
        ([GAP | {"stream": 1}, SIZE | {"stream": 1}], {"correlation": [[1, 0], [0, 1]]}, "/columns/1/stream"),
        # Positive semi-definite as given, but not once converted.
        (
            [GAP, SIZE, NOISE],
            {"correlation": [[1, -0.5, -0.5], [-0.5, 1, -0.5], [-0.5, -0.5, 1]]},
            "/correlation",
        ),
        ([GAP, NOISE, SIZE], {"correlation": [[1, 1, 0], [1, 1, 0.5], [0, 0.5, 1]]}, "/correlation"),
    ],
)
def test_refused(columns, recipe, pointer):
    assert refusal(trace, *columns, **recipe).pointer == pointer
