from typing import ClassVar

from variated.distributions.estimation import Estimator, Kind, Parameters, Sample, Support, standard, starts
from variated.distributions.families import ExtremeValue
from variated.laws.common_densities import GUMBEL
from variated.laws.law import Law


class Gev(ExtremeValue):
    """Generalised extreme value: F(x) = exp(−(1 + shape·z)^(−1/shape)), where z = (x − location)/scale."""

    example: ClassVar = {"shape": 0.2, "location": 0, "scale": 1}

    def law(self) -> Law:
        return self.bend(GUMBEL)

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            location, scale = starts.gumbel(data, data.x)
            return {"shape": 0.0, "location": location, "scale": scale}

        return Estimator(
            Support.REAL,
            start,
            lambda shape, location, scale: standard.GUMBEL.bent(shape).located(location, scale),
            kinds=starts.LOCATED | {"shape": Kind.REAL},
        )
