"""Densities written as formulas."""

import contextlib

import mpmath
import numpy as np
import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st
from scipy import stats

from tests.support.drawing import refusal
from tests.support.laws import UNIFORMS, assert_functions_agree, assert_inverts, at, law_of, resolved
from variated.errors import InvalidInput

PI = np.pi


def density(pdf, low=0, high=1):
    return {"name": "density", "pdf": pdf, "min": low, "max": high}


@pytest.mark.parametrize(
    ("formula", "same"),
    [
        (density("30*x^2-60*x^3+30*x^4"), {"name": "beta", "alpha": 3, "beta": 3}),
        (density("x^3-3*x^2+3*x-1", 1, 2), {"name": "beta", "alpha": 4, "beta": 1, "min": 1, "max": 2}),
        (density("1/sqrt(x*(1-x))"), {"name": "beta", "alpha": 0.5, "beta": 0.5}),
        (density("x**-0.9 * (1-x)^-0.7"), {"name": "beta", "alpha": 0.1, "beta": 0.3}),
        (density("exp(-x^2/2)", -1e6, 1e6), {"name": "normal"}),
        (density("exp(-1e12*(x-0.3)^2/2)"), {"name": "normal", "mean": 0.3, "sd": 1e-6}),
        (density("max(0, 1-abs(x))", -5, 5), {"name": "triangular", "min": -1, "mode": 0, "max": 1}),
        (density("e^(2*cos(x))", -PI, PI), {"name": "von_mises", "kappa": 2}),
        (density("exp(-x)-2*exp(-2*x)+exp(-3*x)", 0, 100), {"name": "hypoexponential", "rates": [1, 2, 3]}),
    ],
    ids=lambda case: case.get("pdf", ""),
)
def test_a_formula_gives_the_law_it_describes(formula, same):
    ours, theirs = resolved(formula), resolved(same)
    assert_inverts(ours.law, UNIFORMS, ours.inverter(UNIFORMS.copy()))
    x = theirs.law.idf(np.linspace(0.01, 0.99, 50))
    np.testing.assert_allclose(ours.law.tails(x), theirs.law.tails(x), rtol=1e-9)
    np.testing.assert_allclose(ours.law.pdf(x), theirs.law.pdf(x), rtol=1e-9)
    assert ours.law.moments() == pytest.approx(theirs.law.moments(), rel=1e-9)


@pytest.mark.parametrize(
    ("pdf", "low", "high", "integral"),
    [
        ("1+cos(x)", -10, 10, lambda x: x + np.sin(x)),
        ("1-sin(x)", 0, 10, lambda x: x + np.cos(x)),
        ("1+sin(200*x)", 0, 1, lambda x: x - np.cos(200 * x) / 200),
        ("x-sin(x)", 0, 1, lambda x: x * x / 2 + np.cos(x)),
        ("x^4-4*x^3+6*x^2-4*x+1", 0, 2, lambda x: (x - 1) ** 5),
        ("-log(x)", 0, 1, lambda x: x - x * np.log(x + 1e-300)),
    ],
)
def test_zeros_where_the_formula_cancels(pdf, low, high, integral):
    x = np.linspace(low, high, 101)
    rise = integral(x) - integral(x[0])
    np.testing.assert_allclose(resolved(density(pdf, low, high)).law.cdf(x), rise / rise[-1], atol=1e-12)


def test_a_stretch_of_zeros_is_skipped():
    x = resolved(density("max(0,sin(x))", 0, 3 * PI)).inverter(UNIFORMS.copy())
    assert not ((x > PI + 1e-9) & (x < 2 * PI - 1e-9)).any()


@pytest.mark.parametrize(
    ("pdf", "same"),
    [
        ("-x^2+1", "1-(x*x)"),
        ("2^3^x", "2^(3^x)"),
        ("2^-x", "1/(2^x)"),
        ("1/2/(1+x)", "0.5/(1+x)"),
        ("2−x", "2-x"),
    ],
)
def test_precedence(pdf, same):
    first, second = (at(law_of("density", pdf=text, min=0, max=1).cdf, 0.3) for text in (pdf, same))
    assert first == pytest.approx(second, rel=1e-13)


@pytest.mark.parametrize(
    ("pdf", "reason"),
    [
        ("x-0.5", "negative"),
        ("1/x", "not integrable"),
        ("1/abs(x-0.3)", "pole"),
        ("sqrt(x-0.5)", "not finite"),
        ("exp(exp(800*x))", "not finite"),
        ("0", "zero"),
        ("sin(1/x)^2", "too many turns"),
        ("2x", "operator"),
        ("0,5*x", "comma"),
        ("(x", "')'"),
        ("sine(x)", "'sin'"),
        ("__import__('os')", "Unknown name"),
        ("(" * 100 + "x" + ")" * 100, "nested"),
        ("x+" * 1000 + "x", "1000"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals_give_the_reason(pdf, reason):
    fault = refusal(resolved, density(pdf))
    assert fault.pointer == "/pdf"
    assert reason in fault.detail.replace("1,000", "1000")


_FORMULAS = st.recursive(
    st.sampled_from(["x", "x", "x", "0", "1", "2", "0.3", "pi", "1e9", "1e-300", "1e999"]),
    lambda parts: (
        st.builds("({}{}{})".format, parts, st.sampled_from("+-*/^"), parts)
        | st.builds("{}({})".format, st.sampled_from(["exp", "log", "sqrt", "abs", "sin", "cos", "-"]), parts)
        | st.builds("{}({},{})".format, st.sampled_from(["min", "max"]), parts, parts)
    ),
    max_leaves=6,
)


@seed(1)
@settings(max_examples=200, deadline=None, database=None)
@given(_FORMULAS | st.text("x0.1e+-*/^(), pisn٣²\0", max_size=12), st.sampled_from([(0, 1), (-2, 5)]))
def test_any_text_is_a_law_or_a_refusal(pdf, limits):
    with contextlib.suppress(InvalidInput):
        law = resolved(density(pdf, *limits))
        assert_functions_agree(law.law, origin=max(limits))
        assert_inverts(law.law, UNIFORMS, law.inverter(UNIFORMS.copy()), origin=max(limits))


@pytest.mark.parametrize(
    ("distribution", "x", "expected"),
    [
        (density("x^537*(1-x)^537"), 0.48, stats.beta.cdf(0.48, 538, 538)),
        (density("x^5000*(1-x)^20000"), 0.201, stats.beta.cdf(0.201, 5001, 20001)),
        (density("x^200*exp(-x)", 0, 1000), 190, stats.gamma.cdf(190, 201)),
        (density("exp(-x^2/2)", 40, 50), 40.01, stats.truncnorm.cdf(40.01, 40, 50)),
        (density("exp(-x)", 0, 1000) | {"lower": 740}, 741, 1 - np.exp(-1)),
        (density("1e300*exp(-x)", 0, 744) | {"lower": 743}, 743.5, np.expm1(-0.5) / np.expm1(-1)),
        (density("x^3") | {"upper": 1e-110}, 5e-111, 1 / 16),
        (density("1e-320*x"), 0.5, 0.25),
        (density("x^2/x^2.5"), 0.25, 0.5),
    ],
)
def test_values_beyond_the_range_of_a_double(distribution, x, expected):
    assert at(resolved(distribution).law.cdf, x) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    "pdf",
    [
        "exp(-1/x)/x^2",
        "sin(x)^2/x^2",
        "(1-cos(x))/x^2",
        "(x-sin(x))/x^3",
        "(exp(x)-1-x)/x^2",
        "(x-log(1+x))/x^2",
    ],
)
def test_a_bounded_formula_that_is_0_over_0_at_an_end(pdf):
    def exact(x):
        return eval(pdf.replace("^", "**"), vars(mpmath) | {"x": x})

    with mpmath.workdps(60):
        lower, upper = (
            mpmath.quad(exact, ends, method="gauss-legendre", maxdegree=5)
            for ends in ([1e-15, 0.05, 0.5], [0.5, 1])
        )
    assert at(resolved(density(pdf)).law.cdf, 0.5) == pytest.approx(float(lower / (lower + upper)), rel=1e-10)
