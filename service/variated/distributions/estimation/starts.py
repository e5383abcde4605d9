"""Estimates that several families share."""

import numpy as np
import scipy

from variated.distributions.estimation.curves import Numbers, Pair
from variated.distributions.estimation.estimator import Kind, Parameters, Support
from variated.distributions.estimation.sample import Sample

LOCATED = {"location": Kind.POSITION}
BOUNDED = {"min": Kind.BELOW, "max": Kind.ABOVE}


def look_like_shares(sample: Sample) -> bool:
    """Rather than measurements in a large unit."""
    return Support.UNIT.holds(sample) and sample.high.item() > 0.1


def quartiles(sample: Sample) -> Parameters:
    """The median, and half the distance between the quartiles."""
    half = 0.5 * (sample.quantile(0.75) - sample.quantile(0.25))
    return {"location": sample.quantile(0.5), "scale": np.where(half > 0.0, half, sample.spread)}


def ends(sample: Sample, margin: Numbers = 0.1) -> Parameters:
    """A little beyond the data."""
    return {"min": sample.low - margin * sample.spread, "max": sample.high + margin * sample.spread}


def log_spread(sample: Sample) -> Pair:
    """The geometric mean, and the standard deviation of the logarithms."""
    logs = np.log(sample.x / sample.high)
    return sample.high * np.exp(sample.mean(logs)), sample.sd(logs)


def gumbel(sample: Sample, values: Numbers) -> Pair:
    """The scale by moments, and the best location for it, which no outlier can make overflow."""
    scale, least = 0.78 * sample.sd(values), values.min(axis=1, keepdims=True)
    return least - scale * np.log(sample.mean(np.exp((least - values) / scale))), scale


def gamma(sample: Sample, values: Numbers) -> Parameters:
    """The likeliest gamma for `values`, by Minka's "Estimating a Gamma distribution" (2002)."""
    mean = sample.mean(values)
    ratios = values / mean
    gap = sample.mean(ratios - 1.0 - np.log(ratios))
    shape = (3.0 - gap + np.sqrt(np.square(gap - 3.0) + 24.0 * gap)) / (12.0 * gap)
    for _ in range(4):
        miss = np.log(shape) - scipy.special.digamma(shape) - gap
        better = 1.0 / (1.0 / shape + miss / (shape - shape * shape * scipy.special.zeta(2.0, shape)))
        # For a large shape the first guess has more digits than the iteration.
        shape = np.where(shape < 1e4, better, shape)
    return {"shape": shape, "mean": mean}


def beta(sample: Sample, values: Numbers) -> Parameters:
    """By moments, for `values` between 0 and 1."""
    mean = sample.mean(values)
    both = np.maximum(mean * (1.0 - mean) / np.square(sample.sd(values)) - 1.0, 0.1)
    return {"alpha": both * mean, "beta": both * (1.0 - mean)}


def failure_count(sample: Sample) -> Parameters:
    mean = sample.mean()
    return {"n": mean * mean / np.maximum(np.square(sample.sd()) - mean, 0.05 * mean), "mean": mean}


def quantiles(sample: Sample, levels: Numbers) -> Numbers:
    """A column of starting points, for a likelihood with many peaks."""
    return np.concatenate([sample.quantile(level) for level in levels])


def with_mode_inside(min: float, max: float, mode: float) -> Parameters:
    return {"min": min, "mode": np.clip(mode, min, max), "max": max}
