"""Stating a distribution by its mean and standard deviation."""

from abc import abstractmethod
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Real, Spread
from variated.distributions.model import Distribution
from variated.errors import InvalidInput
from variated.fields import parse, require
from variated.kernels.arrays import Floats, floats
from variated.laws.law import Moments, quietly

MEAN = "The mean, before any modifier."


class MeanAndSd(Distribution):
    """A subclass lists ("mean", "sd") among its alternatives. Its other code sees the usual parameters."""

    # The supported range of sd/mean, where only that ratio sets the shape.
    variations: ClassVar[tuple[float, float] | None] = None

    mean: Real | None = Field(None, description=MEAN)
    sd: Spread | None = Field(None, description="The standard deviation, before any modifier.")

    @abstractmethod
    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        """The usual parameters, pair by pair along the last axis. They decide bits, so this is portable."""

    def check_mean_and_sd(self, mean: float, sd: float) -> None:
        """Raise `InvalidInput` if no member of the family has them."""
        if self.variations and sd:
            least, most = self.variations
            rule = f"be 0, or within the supported range of {least:g} to {most:g} times the mean"
            require(least <= sd / mean <= most, "sd", rule)

    def _check_as_stated(self) -> None:
        if self.mean is None or self.sd is None:
            self.check()
        else:
            self.check_mean_and_sd(self.mean, self.sd)
            self.usual()

    def constant(self) -> float | None:
        if self.sd is None:
            return super().constant()
        return self.mean if self.sd == 0.0 else None

    def usual(self) -> Distribution:
        if self.mean is None or not self.sd:
            return super().usual()
        converted = quietly(self.from_mean_and_sd)(floats(self.mean), floats(self.sd))
        parameters = {field: values[..., 0].tolist() for field, values in converted.items()}
        try:
            return parse(type(self), self.restated(parameters)).usual()
        except InvalidInput as error:
            problem = f"This mean and sd give parameters beyond the supported range: {error.detail}"
            raise InvalidInput(problem, "/sd") from None

    def stated_moments(self) -> Moments | None:
        if self.mean is None or self.sd is None:
            return super().stated_moments()
        return self.mean, self.sd * self.sd


class PositiveMeanAndSd(MeanAndSd):
    mean: Positive | None = Field(None, description=MEAN)
