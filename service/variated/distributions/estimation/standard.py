"""The curves that several families share."""

import numpy as np
import scipy

from variated.distributions.estimation.curves import Curve, Numbers, Pair, from_cdf, from_log_sf

_LOG_ROOT_TWO_PI = 0.9189385332046728

NORMAL = Curve(
    lambda z: -0.5 * z * z - _LOG_ROOT_TWO_PI, lambda z: (scipy.special.ndtr(z), scipy.special.ndtr(-z))
)
LOGISTIC = Curve(
    lambda z: -abs(z) - 2.0 * np.log1p(np.exp(-abs(z))),
    lambda z: (1.0 / (1.0 + np.exp(-z)), 1.0 / (1.0 + np.exp(z))),
)
EXPONENTIAL = Curve(lambda z: np.where(z < 0.0, -np.inf, -z), lambda z: from_log_sf(-np.maximum(z, 0.0)))
LOG_EXPONENTIAL = Curve(lambda z: z - np.exp(z), lambda z: from_log_sf(-np.exp(z)))
GUMBEL = LOG_EXPONENTIAL.negated()


def _stirling(a: Numbers) -> Numbers:
    """a·ln a − a − ln Γ(a), whose terms cancel for large a."""
    square = 1.0 / (a * a)
    series = (1 / 12 - square * (1 / 360 - square * (1 / 1260 - square * (1 / 1680 - square / 1188)))) / a
    log = np.log(a)
    return np.where(a < 15.0, a * log - a - scipy.special.gammaln(a), 0.5 * log - _LOG_ROOT_TWO_PI - series)


def log_rising(a: Numbers, k: Numbers) -> Numbers:
    """ln Γ(a + k) − ln Γ(a)."""
    return a * np.log1p(k / a) + k * (np.log(a + k) - 1.0) - _stirling(a + k) + _stirling(a)


def log_choose(n: Numbers, k: Numbers) -> Numbers:
    return log_rising(n - k + 1.0, k) - scipy.special.gammaln(k + 1.0)


def beta_tails(alpha: Numbers, beta: Numbers, x: Numbers, rest: Numbers) -> Pair:
    """`rest` is 1 − x."""
    return from_cdf(scipy.special.betainc(alpha, beta, x), scipy.special.betainc, beta, alpha, rest)


def gamma_tails(shape: Numbers, x: Numbers) -> Pair:
    return from_cdf(scipy.special.gammainc(shape, x), scipy.special.gammaincc, shape, x)


def noncentral_tails(df: Numbers, noncentrality: Numbers, x: Numbers) -> Pair:
    """Of the noncentral chi-square. NaN for a noncentrality at which SciPy's series would crawl."""
    cdf = scipy.special.chndtr(x, df, np.where(noncentrality < 1e6, noncentrality, np.nan))
    return cdf, 1.0 - cdf


def log_gamma(shape: Numbers) -> Curve:
    """The logarithm of a gamma variable with mean 1."""
    return Curve(
        lambda t: shape * (t - np.expm1(t)) + _stirling(shape),
        lambda t: gamma_tails(shape, shape * np.exp(t)),
    )


def log_odds(alpha: Numbers, beta: Numbers) -> Curve:
    """The log odds of a beta variable, less ln(alpha/beta)."""
    both = alpha + beta
    p, q = alpha / both, beta / both
    constant = _stirling(alpha) + _stirling(beta) - _stirling(both)
    return Curve(
        lambda t: constant - both * np.log1p(q * np.expm1(-p * t) + p * np.expm1(q * t)),
        lambda t: beta_tails(alpha, beta, *LOGISTIC.tails(t + np.log(alpha / beta))),
    )


def beta_curve(alpha: Numbers, beta: Numbers, min: Numbers = 0.0, max: Numbers = 1.0) -> Curve:
    return log_odds(alpha, beta).located(np.log(alpha / beta)).between(min, max)


def log_lomax(tail: Numbers) -> Curve:
    """P(Z > z) = (1 + e^z/tail)^−tail, which tends to LOG_EXPONENTIAL as `tail` grows."""

    def softplus(z: Numbers) -> Numbers:
        t = z - np.log(tail)
        return np.maximum(t, 0.0) + np.log1p(np.exp(-abs(t)))

    return Curve(lambda z: z - (tail + 1.0) * softplus(z), lambda z: from_log_sf(-tail * softplus(z)))


def failure_count(n: Numbers, mean: Numbers) -> Curve:
    """The negative binomial."""
    p, q = n / (n + mean), mean / (n + mean)

    def logpdf(x: Numbers) -> Numbers:
        ways = log_rising(n, x) - scipy.special.gammaln(x + 1.0)
        return ways + scipy.special.xlogy(x, q) - n * np.log1p(mean / n)

    return counting(Curve(logpdf, lambda k: beta_tails(n, k + 1.0, p, q)))


def binomial(n: Numbers, p: Numbers) -> Curve:
    def logpdf(x: Numbers) -> Numbers:
        return log_choose(n, x) + scipy.special.xlogy(x, p) + scipy.special.xlog1py(n - x, -p)

    def tails(k: Numbers) -> Pair:
        cdf, sf = beta_tails(n - k, k + 1.0, 1.0 - p, p)
        return np.where(k < n, cdf, 1.0), np.where(k < n, sf, 0.0)

    return counting(Curve(logpdf, tails))


def counting(curve: Curve) -> Curve:
    """From tails that hold at 0, 1, 2… to tails that hold everywhere."""

    def tails(x: Numbers) -> Pair:
        cdf, sf = curve.tails(np.floor(np.maximum(x, 0.0)))
        return np.where(x < 0.0, 0.0, cdf), np.where(x < 0.0, 1.0, sf)

    return Curve(curve.logpdf, tails)


def trapezoid(low: Numbers, first: Numbers, second: Numbers, high: Numbers) -> Curve:
    """Flat between `first` and `second`, which are put in order and within the ends."""
    left, right = (np.clip(pick(first, second), low, high) for pick in (np.minimum, np.maximum))
    height = 2.0 / (high - low + right - left)

    def area(distance: Numbers, ramp: Numbers) -> Numbers:
        on_ramp = np.maximum(distance, 0.0)
        return height * np.where(on_ramp < ramp, 0.5 * on_ramp * (on_ramp / ramp), on_ramp - 0.5 * ramp)

    def logpdf(x: Numbers) -> Numbers:
        return np.log(height * np.fmin(np.fmin((x - low) / (left - low), (high - x) / (high - right)), 1.0))

    def tails(x: Numbers) -> Pair:
        cdf, sf = area(x - low, left - low), area(high - x, high - right)
        return np.where(x > right, 1.0 - sf, cdf), np.where(x < left, 1.0 - cdf, sf)

    return Curve(logpdf, tails)
