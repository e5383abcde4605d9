"""Inverse cdfs of arrays, for callers that have checked their parameters already."""

import numpy as np

from variated.distributions.discrete.binomial import binomial_law
from variated.kernels.arrays import Floats, floats
from variated.kernels.portable import exp, log
from variated.varying.columns import Column, spread
from variated.varying.counts import Counts
from variated.varying.shapes import LogGamma


def binomial_idf(u: Floats, n: Column, p: Column) -> Floats:
    """Exactly what single draws give, for 0 ≤ u ≤ 1."""
    u, n, p = (spread(column, u.size) for column in (u, n, p))
    counts = Counts(n * p, n, p).draw(u)
    for i in np.flatnonzero(np.isnan(counts)):
        counts[i] = binomial_law(float(n[i]), float(p[i])).idf(floats(u[i]))[0]
    return counts


def log_gamma_idf(u: Floats, shape: Column) -> Floats:
    """The logarithm of `gamma_idf`, which goes on where that underflows."""
    return LogGamma(shape).draw(spread(u, u.size)) + log(shape)


def gamma_idf(u: Floats, shape: Column) -> Floats:
    """Of the gamma distribution with scale 1, for 0 < u < 1."""
    return shape * exp(LogGamma(shape).draw(spread(u, u.size)))
