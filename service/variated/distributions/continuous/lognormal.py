import math
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive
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
    alternatives: ClassVar = (("mu", "sigma"), ("mean", "sd"))

    mu: float | None = Field(None, ge=-700, le=700, description="The mean of the logarithm.")
    sigma: Positive | None = Field(None, description="The standard deviation of the logarithm.")
    mean: Positive | None = Field(None, description="The mean of the variable itself.")
    sd: Positive | None = Field(None, description="The standard deviation of the variable itself.")

    @property
    def median_and_sigma(self) -> tuple[float, float]:
        if self.mu is not None and self.sigma is not None:
            return exp(self.mu), self.sigma
        assert self.mean is not None and self.sd is not None
        variation = self.sd / self.mean
        require(1e-100 <= variation <= 1e100, "sd", "be within the supported range of 1e-100 to 1e100 means")
        return self.mean / math.sqrt(1.0 + variation * variation), math.sqrt(log1p(variation * variation))

    @property
    def log_parameters(self) -> tuple[float, float]:
        """mu and sigma."""
        median, sigma = self.median_and_sigma
        return log(median) if self.mu is None else self.mu, sigma

    def law(self) -> Law:
        median, sigma = self.median_and_sigma
        return TransformedLaw(NORMAL, Affine(0.0, sigma), Exp(median))

    def moments(self) -> Moments:
        if self.mean is not None and self.sd is not None:
            return self.mean, self.sd * self.sd
        mu, sigma = self.log_parameters
        square = sigma * sigma
        return exp(mu + 0.5 * square), exp(2.0 * (mu + square)) * -expm1(-square)
