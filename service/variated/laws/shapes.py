"""The laws that several distributions are cases of."""

import math

from scipy import special

from variated.laws.common_densities import EXPONENTIAL, AsinhStudent, LogGamma, LogOdds
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Exp, Logistic, Sinh


def exponential_law(mean: float) -> Law:
    return TransformedLaw(EXPONENTIAL, Affine(0.0, mean))


def gamma_law(shape: float, scale: float) -> Law:
    if shape == 1.0:
        return exponential_law(scale)
    core = LogGamma(shape)
    return TransformedLaw(core, Exp(core.centre * scale), ends=(edge_density(shape, 1.0 / scale), 0.0))


def beta_law(alpha: float, beta: float, low: float, high: float) -> Law:
    core, width = LogOdds(alpha, beta), high - low
    ends = edge_density(alpha, beta / width), edge_density(beta, alpha / width)
    return TransformedLaw(core, Logistic(low, high, core.odds), ends=ends)


def odds_law(alpha: float, beta: float, scale: float) -> Law:
    """scale·B/(1 − B) for a beta variable B."""
    core = LogOdds(alpha, beta)
    return TransformedLaw(
        core, Exp(core.odds * scale), ends=(edge_density(alpha, beta / scale), 0.0), tail_index=beta
    )


def odds_moments(alpha: float, beta: float, scale: float) -> Moments:
    mean = scale * alpha / (beta - 1.0) if beta > 1.0 else math.inf
    return mean, mean * mean * (alpha + beta - 1.0) / (alpha * (beta - 2.0)) if beta > 2.0 else math.inf


def student_law(df: float, location: float, scale: float) -> Law:
    return TransformedLaw(AsinhStudent(df), Sinh(), Affine(location, scale * math.sqrt(df)), tail_index=df)


def beta_moments(alpha: float, beta: float, low: float, high: float) -> Moments:
    p, q, width = alpha / (alpha + beta), beta / (alpha + beta), high - low
    return low + width * p if p <= q else high - width * q, width * p * q / (alpha + beta + 1.0) * width


def exponential_power_moments(power: float, scale: float) -> Moments | None:
    """Of scale·E^power. Near power 0 the variance cancels, and is left to quadrature."""
    if abs(power) < 0.02:
        return None
    first, second = (special.gamma(1.0 + k * power) if k * power > -1.0 else math.inf for k in (1.0, 2.0))
    return scale * first, scale * scale * (second - first * first)
