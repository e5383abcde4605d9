"""Inverses of Poisson, binomial and negative binomial counts, each with its own parameters, without a table.

One formula covers the three. A binomial has n trials and p > 0, a Poisson has p = 0, and a negative binomial
awaits n successes and has p = −mean/n. An answer is given only where a table of the cdf is sure to agree with
it, and is otherwise NaN. The first pass follows Giles (ACM TOMS 42, 2016).
"""

import numpy as np

from variated.kernels.arrays import Floats
from variated.kernels.compiler import inline, kernel, lazy_kernel
from variated.kernels.inline.elementary import exp, log, log1p
from variated.kernels.inline.incomplete_beta import GAMMA, log_peak, tails

_LARGEST_SUMMED_MEAN, _MOST_SUMMED = 40.0, 160
_SUM_ERROR = 1e-12
# These cover both the error here and that of the tables: relative to a tail, and relative to the count.
_TAIL_ERROR, _COUNT_ERROR = 3e-13, 2e-15
# Below this variance a binomial's table is exact.
_EXACT_VARIANCE = 1e6
_LARGEST_COUNT = 1e15
_MOST_CANCELLED = 64.0


@inline
def _expansion(mean: float, p: float, z: float) -> tuple[float, float]:
    """A real number whose floor is the count, by Cornish and Fisher's expansion; and a bound on its error."""
    variance, pq, skew, v = mean * (1.0 - p), p * (1.0 - p), 1.0 - 2.0 * p, z * z
    sd = np.sqrt(variance)
    per_sd = 1.0 / sd
    x = skew * (2.0 + pq) * (v * (3.0 * v + 7.0) - 16.0) * (1 / 1620) * per_sd
    x = (x + z * (14.0 * pq - 2.0 - (1.0 + 2.0 * pq) * v) * (1 / 72)) * per_sd
    x = mean + (sd * z + (x + (2.0 + 2.0 * p + skew * v) * (1 / 6)))
    # The bound is twice the worst error over the range in which it is used, and a test holds it to that.
    small = (1.0 + 3.0 * abs(pq)) * per_sd * per_sd
    error = sd * (small * small * (0.05 + v * (0.04 + 0.01 * v * abs(z))) + 2e-9) + 4.0 * _COUNT_ERROR * x
    return x, error if (small < 0.25) & (v < 25.0) & (v * small < 2.0) else np.inf


@inline
def _summed(mean: float, p: float, u: float) -> float:
    mass = exp(mean * (log1p(-p) / p) if p != 0.0 else -mean)
    rest, per_q = u, 1.0 / (1.0 - p)
    for k in range(_MOST_SUMMED):
        if rest < mass:
            return k if (k == 0 or rest > _SUM_ERROR) and mass - rest > _SUM_ERROR else np.nan
        rest -= mass
        mass *= (mean - p * k) * per_q / (k + 1)
    return np.nan


@kernel("i8(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8[::1])")
def settle_counts(mean: Floats, n: Floats, p: Floats, u: Floats, z: Floats, counts: Floats) -> int:
    """The quick pass, where z is the normal quantile of u. It returns how many counts it left NaN."""
    for i in range(u.size):
        x, error = _expansion(mean[i], p[i], z[i])
        counts[i] = np.floor(x) if np.floor(x - error) == np.floor(x + error) else np.nan
    left = 0
    for i in range(u.size):
        if counts[i] == counts[i]:
            continue
        # The sum starts from the nearer end, so it may count a binomial's failures.
        mirrored = p[i] > 0.5
        chance, level = (1.0 - p[i], 1.0 - u[i]) if mirrored else (p[i], u[i])
        expected = n[i] * chance if mirrored else mean[i]
        if expected == 0.0 or (expected <= _LARGEST_SUMMED_MEAN and 0.0 < level < 1.0):
            count = _summed(expected, chance, level) if expected > 0.0 else 0.0
            counts[i] = n[i] - count if mirrored else count
        left += counts[i] != counts[i]
    return left


@inline
def _tails(mean: float, n: float, p: float, k: float) -> tuple[float, float, float, float]:
    """P(X ≤ k), P(X > k), the one of them not got by subtraction, and how far a table may differ."""
    a, b = k + 1.0, n - k if p > 0.0 else n if p < 0.0 else GAMMA
    if k < 0.0 or b <= 0.0 or k == np.inf:
        return (0.0, 1.0, 0.0, 0.0) if k < 0.0 else (1.0, 0.0, 0.0, 0.0)
    ratio = (p * b / (1.0 - p) if p > 0.0 else mean) / a
    if not 1e-300 < ratio < 1e300:
        return np.nan, np.nan, np.nan, np.nan
    above, below, density, direct = tails(a, b, log_peak(a, b), log(ratio))
    # The density is about the variance times the mass at k.
    if p > 0.0 and mean * (1.0 - p) > _EXACT_VARIANCE:
        density /= 1.0 - p
    depth = 1.0 - 0.1 * log(max(direct, 1e-300))
    return below, above, direct, _TAIL_ERROR * depth * direct + _COUNT_ERROR * density


@lazy_kernel("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8[::1])")
def count_tails(mean: Floats, n: Floats, p: Floats, k: Floats, below: Floats, above: Floats) -> None:
    """P(X ≤ k) and P(X > k) for whole k. Both are NaN where one has not its full relative accuracy."""
    for i in range(k.size):
        lower, upper, direct, _ = _tails(mean[i], n[i], p[i], k[i])
        accurate = direct <= _MOST_CANCELLED * min(lower, upper)
        below[i], above[i] = (lower, upper) if accurate else (np.nan, np.nan)


@inline
def _search(mean: float, n: float, p: float, below: float, above: float, guess: float, slack: float) -> float:
    """Strides away from the guess until the count is enclosed, and then halves."""
    low, high = -1.0, n if p > 0.0 else np.inf
    k, stride = np.floor(guess) if guess > 0.0 else 0.0, 1.0
    while high - low > 1.0:
        k = min(max(k, low + 1.0), high - 1.0)
        lower, upper, _, doubt = _tails(mean, n, p, k)
        excess, doubt = (lower - below, doubt) if below <= above else (above - upper, doubt + slack)
        if not abs(excess) > doubt or k > _LARGEST_COUNT:
            return np.nan
        low, high = (low, k) if excess > 0.0 else (k, high)
        move = min(stride, np.ceil(0.5 * (high - low)))
        k, stride = k - move if excess > 0.0 else k + move, 2.0 * stride
    return high


@lazy_kernel("void(f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8[::1], f8)")
def search_counts(
    mean: Floats, n: Floats, p: Floats, below: Floats, above: Floats, z: Floats, counts: Floats, slack: float
) -> None:
    """The careful pass. `counts` holds guesses or NaN. A table may round an upper tail by `slack`."""
    for i in range(counts.size):
        guess = counts[i] if counts[i] == counts[i] else _expansion(mean[i], p[i], z[i])[0]
        if min(below[i], above[i]) > 1e-290:
            counts[i] = _search(mean[i], n[i], p[i], below[i], above[i], min(guess, _LARGEST_COUNT), slack)
        else:
            counts[i] = np.nan
