from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Stages
from variated.distributions.estimation import Estimator, Support, on_request, standard, starts
from variated.distributions.model import Distribution, reciprocal_or
from variated.laws.law import Law, Moments
from variated.laws.shapes import gamma_law


class Erlang(Distribution):
    """The sum of k exponential stages with one mean."""

    example: ClassVar = {"k": 3, "rate": 2}
    alternatives: ClassVar = (("scale",), ("rate",), ("mean",))

    k: Stages = Field(description="The number of stages.")
    scale: Positive | None = Field(None, description="The mean of one stage.")
    rate: Positive | None = Field(None, description="The rate of one stage.")
    mean: Positive | None = Field(None, description="The mean of the whole sum.")

    @property
    def stage_scale(self) -> float:
        return reciprocal_or(self.scale, self.rate) if self.mean is None else self.mean / self.k

    def implied_parameters(self) -> dict[str, float]:
        return {"scale": self.stage_scale, "rate": 1.0 / self.stage_scale}

    def law(self) -> Law:
        return gamma_law(float(self.k), self.stage_scale)

    def moments(self) -> Moments:
        mean = self.mean or self.k * self.stage_scale
        return mean, mean * self.stage_scale

    @classmethod
    def estimator(cls) -> Estimator:
        return Estimator(
            Support.POSITIVE,
            lambda data: {"k": starts.gamma(data, data.x)["shape"], "mean": data.mean()},
            lambda k, mean: standard.log_gamma(k).exp(mean),
            whole="k",
            suits=on_request,
        )
