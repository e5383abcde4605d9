import math
from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Positive, Spread
from variated.distributions.estimation import Estimator, Support, standard, starts
from variated.distributions.model import Distribution
from variated.fields import require
from variated.kernels.portable import exp, expm1, log, log1p
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law, Moments
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Affine, Exp


class Lognormal(Distribution):
    """e^(mu + sigma·Z) for a standard normal Z."""

    example: ClassVar = {"mu": 1, "sigma": 0.5}
    alternatives: ClassVar = (("mu", "sigma"), ("mean", "sd"), ("median", "sigma"))

    mu: float | None = Field(None, ge=-700, le=700, description="The mean of the logarithm.")
    sigma: Spread | None = Field(None, description="The standard deviation of the logarithm.")
    mean: Positive | None = Field(None, description="The mean of the variable itself.")
    sd: Spread | None = Field(None, description="The standard deviation of the variable itself.")
    median: Positive | None = Field(None, description="The median of the variable itself, which is e^mu.")

    @property
    def median_and_sigma(self) -> tuple[float, float]:
        if self.mu is not None and self.sigma is not None:
            return exp(self.mu), self.sigma
        if self.median is not None and self.sigma is not None:
            return self.median, self.sigma
        assert self.mean is not None and self.sd is not None
        variation = self.sd / self.mean
        rule = "be 0, or within the supported range of 1e-100 to 1e100 times the mean"
        require(self.sd == 0.0 or 1e-100 <= variation <= 1e100, "sd", rule)
        return self.mean / math.sqrt(1.0 + variation * variation), math.sqrt(log1p(variation * variation))

    @property
    def log_parameters(self) -> tuple[float, float]:
        """mu and sigma."""
        median, sigma = self.median_and_sigma
        return log(median) if self.mu is None else self.mu, sigma

    def constant(self) -> float | None:
        return self.median_and_sigma[0] if 0.0 in (self.sigma, self.sd) else None

    def implied_parameters(self) -> dict[str, float]:
        mu, sigma = self.log_parameters
        return {"mu": mu, "sigma": sigma, "median": self.median_and_sigma[0]}

    def law(self) -> Law:
        median, sigma = self.median_and_sigma
        return TransformedLaw(NORMAL, Affine(0.0, sigma), Exp(median))

    def moments(self) -> Moments:
        if self.mean is not None and self.sd is not None:
            return self.mean, self.sd * self.sd
        mu, sigma = self.log_parameters
        square = sigma * sigma
        return exp(mu + 0.5 * square), exp(2.0 * (mu + square)) * -expm1(-square)

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: dict(zip(("median", "sigma"), starts.log_spread(data), strict=True)),
            lambda median, sigma: standard.NORMAL.exp(median, 1.0 / sigma),
            lambda median, sigma: {"mu": np.log(median), "sigma": sigma},
            exact=True,
            shifts=True,
            mixes=True,
        )
