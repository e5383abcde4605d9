"""The mean and variance of a function of a continuous variable, by quadrature. No variate depends on this."""

from collections.abc import Callable

import numpy as np

from variated.kernels.arrays import Floats, floats
from variated.laws.law import QUANTILE, Moments
from variated.laws.numerics.intervals import nodes
from variated.laws.numerics.panels import SAMPLING_DEPTH, Panels
from variated.laws.standard_density import StandardDensity

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(21)
_FRACTIONS = np.append(0.5 + 0.5 * _POINTS, 1.0)
_LARGEST_LOG = 690.0


def _finite_end(to_x: Callable[[Floats], Floats], inside: float, outside: float) -> float:
    """How far the core can be followed towards `outside` before x nears overflow."""
    for _ in range(12):
        points = np.linspace(inside, outside, 65)
        huge = ~(np.log(abs(to_x(points))) < _LARGEST_LOG)
        if not huge.any() or huge[0]:
            return outside
        inside, outside = points[huge.argmax() - 1], points[huge.argmax()]
    return float(inside)


def integrate_moments(core: StandardDensity, to_x: Callable[[Floats], Floats], orders: int) -> Moments:
    """The mean, and the variance if `orders` is 2. Both must exist."""
    quartiles = core.inverse(floats([0.25, 0.5, 0.75]), QUANTILE)
    lower, median, upper = to_x(quartiles)
    if not np.isfinite(upper - lower):
        return np.inf, np.inf
    # The floor keeps rounding in x − median from making the envelope rough.
    log_spread = np.log(max(upper - lower, 0.1 * abs(median), 1e-300))

    def log_envelope(t: Floats) -> Floats:
        log_distance = np.minimum(np.log(abs(to_x(t) - median)), 710.0)
        growth: Floats = 0.5 * orders * np.logaddexp(0.0, 2.0 * (log_distance - log_spread))
        return core.log_density(t) + growth

    reach = core.edges(log_envelope, SAMPLING_DEPTH)
    ends = _finite_end(to_x, quartiles[1], reach[0]), _finite_end(to_x, quartiles[1], reach[-1])
    refined = Panels(log_envelope, np.unique(np.clip(reach, *ends)), SAMPLING_DEPTH, noisy=True).edges
    edges = np.unique(np.clip(np.concatenate([refined, core.panels.edges]), *ends))
    t = np.ascontiguousarray(nodes(edges[:-1], edges[1:], _FRACTIONS)[:, :-1]).ravel()
    log_weights = core.log_density(t) + np.log(np.outer(0.5 * np.diff(edges), _WEIGHTS)).ravel()
    log_total = np.logaddexp.reduce(log_weights)
    x = to_x(t)

    def moment(order: int, centre: float) -> float:
        result = np.sum(
            np.sign(x - centre) ** order * np.exp(log_weights - log_total + order * np.log(abs(x - centre)))
        )
        for end, whole_way in zip(ends, (reach[0], reach[-1]), strict=True):
            if end != whole_way:
                # Past the largest double, a power tail goes on falling exponentially in t.
                pair = floats([end, end + 0.1 * (quartiles[1] - end)])
                logs = core.log_density(pair) - log_total + order * np.log(abs(to_x(pair)))
                decay = (logs[1] - logs[0]) / abs(pair[1] - pair[0])
                result += np.sign(to_x(pair)[0]) ** order * np.exp(logs[0]) / decay if decay > 0 else np.inf
        return float(result)

    mean = median + moment(1, median)
    return mean, moment(2, mean) if orders == 2 else np.inf
