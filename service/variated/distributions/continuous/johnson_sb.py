from typing import ClassVar

import numpy as np

from variated.distributions.estimation import Estimator, Kind, Parameters, Sample, Support, standard, starts
from variated.distributions.families import Johnson
from variated.laws.common_densities import NORMAL
from variated.laws.law import Law
from variated.laws.transformed import TransformedLaw
from variated.laws.transforms import Logistic


class JohnsonSb(Johnson):
    """gamma + delta·ln(z / (1 − z)) is a standard normal, where z = (x − location)/scale lies in 0…1."""

    example: ClassVar = {"gamma": 1, "delta": 2, "location": 0, "scale": 1}

    def law(self) -> Law:
        return TransformedLaw(NORMAL, self.from_normal(), Logistic(self.location, self.location + self.scale))

    @classmethod
    def estimator(cls) -> Estimator:
        def start(data: Sample) -> Parameters:
            ends = starts.ends(data, np.array([[0.05], [1.0]]))
            odds = np.log((data.x - ends["min"]) / (ends["max"] - data.x))
            return {"centre": data.mean(odds), "sigma": data.sd(odds)} | ends

        def fields(centre: float, sigma: float, min: float, max: float) -> Parameters:
            return {"gamma": -centre / sigma, "delta": 1.0 / sigma, "location": min, "scale": max - min}

        return Estimator(
            Support.REAL,
            start,
            lambda centre, sigma, min, max: standard.NORMAL.located(centre, sigma).between(min, max),
            fields,
            starts.BOUNDED | {"centre": Kind.REAL},
        )
