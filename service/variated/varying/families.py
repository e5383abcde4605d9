"""Each distribution that needs no set-up for an entry, as a standard variable and steps.

These restate the `law` of each model in `distributions`, for a model whose fields hold columns. A test holds
the two together for every parameter. A distribution that is missing here is only slower.
"""

import functools
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from variated.distributions.model import reciprocal_or
from variated.kernels.portable import exp, log, log1p, log_ratio
from variated.laws import common_densities as densities
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Asinh, Expm1, Log1p, Sinh, Softplus
from variated.varying.columns import Column, Mask, within
from variated.varying.counts import Counts
from variated.varying.form import Form
from variated.varying.shapes import LogGamma, LogOdds, SignedLogGamma, Student
from variated.varying.standard import Equilikely, Shared, Standard, Trapezoid
from variated.varying.steps import Affine, Clip, Exp, LogExpm1, Logistic

_NORMAL = Shared(TransformedLaw(densities.NORMAL))
_EXPONENTIAL = Shared(TransformedLaw(densities.EXPONENTIAL))
_LOG_EXPONENTIAL = Shared(TransformedLaw(densities.LOG_EXPONENTIAL))
_GUMBEL = Shared(TransformedLaw(densities.GUMBEL))
_LOGISTIC = Shared(TransformedLaw(densities.LOGISTIC))
# A wider negative binomial has steps so close together that the table would be asked all the time.
_WIDEST_COUNT = 1e10


def _gamma(shape: Column, scale: Column) -> Form:
    return Form(LogGamma(shape), Exp(shape * scale))


def _gamma_root(shape: Column, power: Column, scale: Column, serves: Mask = True) -> Form:
    """scale·(G/shape)^(1/power)."""
    steps = Affine(0.0, 1.0 / np.abs(power)), Exp(scale)
    return Form(SignedLogGamma(shape, power < 0.0), *steps, serves=serves & (np.abs(power) >= 1e-15))


def _rayleigh(scale: Column, serves: Mask = True) -> Form:
    return Form(_LOG_EXPONENTIAL, Affine(0.0, 0.5), Exp(scale * math.sqrt(2.0)), serves=serves)


@functools.lru_cache(maxsize=32)
def _tabulated_log_odds(alpha: float, beta: float) -> Standard:
    return Shared(TransformedLaw(densities.LogOdds(alpha, beta)))


def _log_odds(alpha: Column, beta: Column) -> Standard:
    """Where the shapes do not vary, one table is much quicker than the kernel."""
    if isinstance(alpha, np.ndarray) or isinstance(beta, np.ndarray):
        return LogOdds(alpha, beta)
    return _tabulated_log_odds(float(alpha), float(beta))


def _beta(d: Any, alpha: Column, beta: Column) -> Form:
    return Form(_log_odds(alpha, beta), Logistic(d.min, d.max, alpha / beta))


def _pert(d: Any) -> Form:
    width = d.max - d.min
    return _beta(d, 1.0 + 4.0 * (d.mode - d.min) / width, 1.0 + 4.0 * (d.max - d.mode) / width)


def _trapezoid(d: Any, mode_min: Column, mode_max: Column) -> Form:
    width = d.max - d.min
    standard = Trapezoid((mode_min - d.min) / width, (d.max - mode_max) / width)
    return Form(standard, Affine(d.min, width), Clip(d.min, d.max))


def _loguniform(d: Any) -> Form:
    span = log_ratio(np.atleast_1d(d.max), d.min)
    steps = Affine(0.0, span), Exp(d.min), Clip(d.min, d.max)
    return Form(Trapezoid(0.0, 0.0), *steps, serves=d.max / d.min <= 1e300)


def _lognormal(d: Any) -> Form:
    if d.sd is None:
        return Form(_NORMAL, Affine(0.0, d.sigma), Exp(d.median if d.mu is None else exp(d.mu)))
    square = (d.sd / d.mean) * (d.sd / d.mean)
    steps = Affine(0.0, np.sqrt(log1p(square))), Exp(d.mean / np.sqrt(1.0 + square))
    return Form(_NORMAL, *steps, serves=within(square, {"ge": 1e-199, "le": 1e199}))


def _extreme_value(d: Any, standard: Standard) -> Form:
    shape = np.where(abs(d.shape) < 1e-20, 1e-20, d.shape)
    return Form(standard, Affine(0.0, shape), Expm1(), Affine(d.location, d.scale / shape))


def _johnson(d: Any) -> Affine:
    return Affine(-d.gamma / d.delta, 1.0 / d.delta)


def _kumaraswamy(d: Any) -> Form:
    # x^alpha is 1 − e^(−E/beta), and its logarithm is −softplus(−log odds).
    minus_log_odds = Affine(0.0, 1.0 / d.beta), LogExpm1(), Affine(0.0, -1.0)
    return Form(_EXPONENTIAL, *minus_log_odds, Softplus(), Affine(0.0, -1.0 / d.alpha), Exp(1.0))


def _failures(d: Any, n: Column) -> Form:
    serves: Mask = (n == 0.0) | (n >= 1e-15)
    if d.mean is not None:
        mean, serves = d.mean, serves & ((n > 0.0) | (d.mean == 0.0))
    elif d.p_success is not None:
        mean = n * ((1.0 - d.p_success) / d.p_success)
    else:
        mean = n * (d.p_continue / (1.0 - d.p_continue))
    odds = np.where(mean > 0.0, mean / n, 0.0)
    return Form(Counts(mean, n, -odds), serves=serves & (odds <= _WIDEST_COUNT) & (mean <= 1e12))


def _equilikely(d: Any) -> Form:
    span = d.max - d.min
    return Form(Equilikely(span + 1.0), Affine(d.min, 1.0), serves=span < 2**53)


FAMILIES: dict[str, Callable[[Any], Form]] = {
    "bernoulli": lambda d: Form(Counts(d.p, 1.0, d.p)),
    "beta": lambda d: _beta(d, d.alpha, d.beta),
    "beta_prime": lambda d: Form(_log_odds(d.alpha, d.beta), Exp(d.alpha / d.beta * d.scale)),
    "binomial": lambda d: Form(Counts(d.n * d.p, d.n, d.p)),
    "birnbaum_saunders": lambda d: Form(
        _NORMAL, Affine(0.0, 0.5 * d.shape), Asinh(), Affine(0.0, 2.0), Exp(d.scale)
    ),
    "burr": lambda d: Form(
        _EXPONENTIAL, Affine(0.0, 1.0 / d.tail), LogExpm1(), Affine(0.0, 1.0 / d.shape), Exp(d.scale)
    ),
    "chi_square": lambda d: _gamma(0.5 * d.df, 2.0),
    "equilikely": _equilikely,
    "erlang": lambda d: _gamma(d.k, d.stage_scale),
    "exponential": lambda d: Form(_EXPONENTIAL, Affine(0.0, d.scale)),
    "f": lambda d: Form(_log_odds(0.5 * d.df1, 0.5 * d.df2), Exp(1.0)),
    "folded_normal": lambda d: _gamma_root(0.5, 2.0, d.sigma, serves=d.mu == 0.0),
    "frechet": lambda d: Form(_GUMBEL, Affine(0.0, 1.0 / d.shape), Exp(d.scale)),
    "gamma": lambda d: _gamma(d.shape, reciprocal_or(d.scale, d.rate)),
    "generalized_gamma": lambda d: _gamma_root(d.shape, d.power, d.scale * exp(log(d.shape) / d.power)),
    "generalized_pareto": lambda d: _extreme_value(d, _EXPONENTIAL),
    "geometric": lambda d: _failures(d, 1.0),
    "gev": lambda d: _extreme_value(d, _GUMBEL),
    "gompertz": lambda d: Form(_EXPONENTIAL, Affine(0.0, 1.0 / d.shape), Log1p(), Affine(0.0, 1.0 / d.rate)),
    "inverse_gamma": lambda d: Form(SignedLogGamma(d.shape, True), Exp(d.scale / d.shape)),
    "johnson_sb": lambda d: Form(_NORMAL, _johnson(d), Logistic(d.location, d.location + d.scale)),
    "johnson_su": lambda d: Form(_NORMAL, _johnson(d), Sinh(), Affine(d.location, d.scale)),
    "kumaraswamy": _kumaraswamy,
    "loglogistic": lambda d: Form(_LOGISTIC, Affine(0.0, 1.0 / d.shape), Exp(d.scale)),
    "lognormal": _lognormal,
    "loguniform": _loguniform,
    "lomax": lambda d: Form(_EXPONENTIAL, Affine(0.0, 1.0 / d.shape), Expm1(), Affine(0.0, d.scale)),
    "nakagami": lambda d: _gamma_root(d.shape, 2.0, np.sqrt(d.spread)),
    "negative_binomial": lambda d: _failures(d, d.n),
    "normal": lambda d: Form(_NORMAL, Affine(d.mean, d.sd)),
    "pareto": lambda d: Form(_EXPONENTIAL, Affine(0.0, 1.0 / d.shape), Exp(d.scale)),
    "pascal": lambda d: _failures(d, d.n),
    "pert": _pert,
    "poisson": lambda d: Form(Counts(d.mean)),
    "rayleigh": lambda d: _rayleigh(d.scale),
    "rice": lambda d: _rayleigh(d.sigma, serves=d.nu == 0.0),
    "student": lambda d: Form(Student(d.df)),
    "trapezoidal": lambda d: _trapezoid(d, d.mode_min, d.mode_max),
    "triangular": lambda d: _trapezoid(d, d.mode, d.mode),
    "uniform": lambda d: _trapezoid(d, d.min, d.max),
    "weibull": lambda d: Form(_LOG_EXPONENTIAL, Affine(0.0, 1.0 / d.shape), Exp(d.scale)),
}
