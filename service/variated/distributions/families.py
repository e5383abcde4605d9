"""Sets of parameters that several distributions share."""

import math
from abc import abstractmethod
from typing import ClassVar

from pydantic import Field

from variated.distributions.domains import Positive, Real, Shape
from variated.distributions.mean_and_sd import MeanAndSd, PositiveMeanAndSd
from variated.distributions.model import Distribution, replaceable
from variated.fields import require
from variated.kernels.arrays import Floats
from variated.kernels.factorials import log_binomial_term
from variated.kernels.masses import Factor, Ratio
from variated.kernels.portable import log1p
from variated.laws.lattice import MassFunction
from variated.laws.law import Law, Moments
from variated.laws.standard_density import StandardDensity
from variated.laws.table import constant
from variated.laws.transformed import TransformedLaw, edge_density
from variated.laws.transforms import Affine, Expm1


class LocationScale(Distribution):
    location: Real = Field(0.0, description="Moves the distribution.")
    scale: Positive = Field(1.0, description="Stretches the distribution.")

    def in_units(self, mean: float, variance: float) -> Moments:
        """The moments, from those at location 0 and scale 1."""
        return self.location + self.scale * mean, self.scale * self.scale * variance


class MomentLocationScale(MeanAndSd, LocationScale):
    """A location and scale that may be given as a mean and sd."""

    alternatives: ClassVar = (("location", "scale"), ("mean", "sd"))
    # The mean and variance at location 0 and scale 1.
    standard: ClassVar[Moments]

    def from_mean_and_sd(self, mean: Floats, sd: Floats) -> dict[str, Floats]:
        scale = sd / math.sqrt(self.standard[1])
        return {"location": mean - self.standard[0] * scale, "scale": scale}

    def moments(self) -> Moments:
        return self.in_units(*self.standard)


class ShapeScale(Distribution):
    shape: Shape = Field(description="The shape.")
    scale: Positive = Field(1.0, description="Stretches the distribution.")


class MomentShapeScale(PositiveMeanAndSd, ShapeScale):
    """A shape and scale that may be given as a mean and sd."""

    alternatives: ClassVar = (("shape", "scale"), ("mean", "sd"))

    shape: Shape = replaceable("The shape.")


class ExtremeValue(LocationScale):
    shape: float = Field(
        ge=-1e6, le=1e6, description="ξ: positive is a heavy tail, and negative a bounded one."
    )

    def bend(self, core: StandardDensity) -> Law:
        """location + scale·(e^(shape·t) − 1)/shape, which tends to location + scale·t."""
        if abs(self.shape) < 1e-20:
            return TransformedLaw(core, Affine(self.location, self.scale))
        steps = Affine(0.0, self.shape), Expm1(), Affine(self.location, self.scale / self.shape)
        if self.shape > 0.0:
            return TransformedLaw(core, *steps, tail_index=1.0 / self.shape)
        return TransformedLaw(core, *steps, ends=(0.0, edge_density(-1.0 / self.shape, 1.0 / self.scale)))


class Johnson(LocationScale):
    gamma: float = Field(ge=-1e6, le=1e6, description="Sets the skew.")
    delta: Shape = Field(description="The larger, the nearer to normal.")

    def from_normal(self) -> Affine:
        return Affine(-self.gamma / self.delta, 1.0 / self.delta)


class Range(Distribution):
    min: Real = Field(description="The lower end.")
    max: Real = Field(description="The upper end.")

    def check(self) -> None:
        width = self.max - self.min
        require(width >= 0.0, "max", "be at least min")
        require(width == 0.0 or width >= 1e-300, "max", "equal min, or be above it by 1e-300 at least")

    def constant(self) -> float | None:
        return self.min if self.min == self.max else None


class PeakedRange(Range):
    mode: Real = Field(description="The likeliest value, from min to max.")

    def check(self) -> None:
        super().check()
        require(self.min <= self.mode <= self.max, "mode", "lie from min to max")


class FailureCount(Distribution):
    """The failures before a number of successes."""

    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = (("p_continue",), ("p_success",), ("mean",))

    p_continue: float | None = Field(None, ge=0, lt=1, description="A trial's chance to fail and be counted.")
    p_success: float | None = Field(None, ge=1e-100, le=1, description="A trial's chance to succeed.")
    mean: float | None = Field(None, ge=0, le=1e80, description="The mean of the whole count.")

    @property
    @abstractmethod
    def successes(self) -> float: ...

    @classmethod
    def unknown_field(cls, field: str) -> str:
        if field != "p":
            return super().unknown_field(field)
        return "Books disagree on p. Give p_continue (Leemis and Park's p) or p_success (R's)."

    def check(self) -> None:
        require(self.successes > 0.0 or not self.mean, "mean", "be 0 when n is 0")

    @property
    def chances(self) -> tuple[float, float]:
        """p_success and p_continue, each to full accuracy."""
        if self.successes == 0.0:
            return 1.0, 0.0
        if self.mean is not None:
            return self.successes / (self.mean + self.successes), self.mean / (self.mean + self.successes)
        if self.p_success is not None:
            return self.p_success, 1.0 - self.p_success
        assert self.p_continue is not None
        return 1.0 - self.p_continue, self.p_continue

    def implied_parameters(self) -> dict[str, float]:
        usual = self.usual()
        if not isinstance(usual, FailureCount):
            return {}
        return dict(zip(("p_success", "p_continue"), usual.chances, strict=True))

    def _ratio(self) -> Ratio:
        over, under = [Factor(self.successes, slope=1)], [Factor(1, slope=1)]
        if self.mean is not None:
            return Ratio([*over, Factor(self.mean)], [*under, Factor(self.mean, self.successes)])
        return Ratio(
            [*over, Factor(1, -self.p_success) if self.p_success else Factor(self.chances[1])], under
        )

    def law(self) -> Law:
        n, (p, q) = self.successes, self.chances
        if q == 0.0:
            return constant(0.0)

        def log_mass(k: Floats) -> Floats:
            return log_binomial_term(n, k, p, q) - log1p(k / n)

        mode = max(n - 1.0, 0.0) * q / p
        return MassFunction(0.0, math.inf, mode, log_mass, self._ratio()).law()

    def moments(self) -> Moments:
        p, q = self.chances
        mean = self.successes * q / p if self.mean is None else self.mean
        return mean, mean / p
