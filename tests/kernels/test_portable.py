"""The portable functions against mpmath. The bounds are those in docs/reference/accuracy.md."""

import numpy as np
import pytest
from mpmath import mp

from variated.kernels import portable

RANDOM = np.random.default_rng(5)
POINTS = 1500


def even(low, high):
    return RANDOM.uniform(low, high, POINTS)


def spread(low, high):
    return np.exp(even(np.log(low), np.log(high)))


def signed(low, high):
    return spread(low, high) * RANDOM.choice([-1, 1], POINTS)


def normal_quantile(u):
    """Newton's method, started from the value under test."""
    z = mp.mpf(portable.normal_quantile(float(u)))
    for _ in range(2):
        z -= (mp.ncdf(z) - u) / mp.npdf(z)
    return z


def exp_excess(x):
    with mp.workdps(80):
        return mp.expm1(x) - x


# name: (the true function, the worst error in ulp, where to try)
FUNCTIONS = {
    "log": (mp.log, 1, [spread(5e-324, 1e308), even(0.5, 2), 1 + signed(1e-15, 0.1)]),
    "log1p": (mp.log1p, 1.5, [signed(1e-300, 1), even(-1, 3), spread(1, 1e308)]),
    "exp": (mp.exp, 1, [even(-745, 709), even(-2, 2), signed(1e-300, 1)]),
    "expm1": (mp.expm1, 1.5, [even(-50, 709), even(-2, 2), signed(1e-300, 1)]),
    "exp_excess": (exp_excess, 7, [even(-50, 700), even(-2, 2), signed(1e-30, 1)]),
    "sin_turns": (lambda x: mp.sinpi(2 * x), 2, [even(-1, 1), signed(1e-300, 1e12)]),
    "cos_turns": (lambda x: mp.cospi(2 * x), 2, [even(-1, 1), signed(1e-300, 1e12)]),
    "standard_exponential": (lambda u: -mp.log1p(-u), 1.5, [even(0, 1), spread(1e-300, 1)]),
    "normal_quantile": (normal_quantile, 6, [even(0, 1), spread(1e-300, 0.1), 1 - spread(1e-15, 0.1)]),
}


@pytest.mark.parametrize("name", FUNCTIONS)
@mp.workdps(40)
def test_the_worst_error(name):
    truth, bound, ranges = FUNCTIONS[name]
    x = np.concatenate(ranges)
    wanted = [truth(mp.mpf(point)) for point in x]
    got = getattr(portable, name)(x)
    errors = [abs(mp.mpf(a) - b) / np.spacing(abs(float(b))) for a, b in zip(got, wanted, strict=True)]
    print(f"{name}: {float(max(errors)):.2f} ulp")
    assert max(errors) <= bound


@pytest.mark.parametrize("name", ["log", "log1p", "exp", "expm1"])
def test_special_values_are_those_of_ieee(name):
    x = np.array([0.0, -1.0, -2.0, 1.0, np.inf, -np.inf, np.nan, 710.0, -746.0, 1e308, -1e308])
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(getattr(portable, name)(x), getattr(np, name)(x), rtol=3e-16)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_value_does_not_depend_on_its_place_in_a_vector(name):
    function, x = getattr(portable, name), np.random.default_rng(6).random(203)
    assert function(x).tolist() == [function(float(point)) for point in x]


def test_totals_run_from_left_to_right():
    x = np.array([1e16, *[1.0] * 1000])
    assert portable.total(x) == 1e16
    assert portable.total(x[::-1]) == 1e16 + 1000
