from typing import ClassVar

import numpy as np
from pydantic import Field

from variated.distributions.domains import Real, Weight
from variated.distributions.model import Distribution, checked_weights
from variated.fields import require
from variated.kernels.arrays import floats
from variated.laws.law import Law
from variated.laws.piecewise import Piecewise


class Histogram(Distribution):
    """A flat density in each bin, holding the bin's share of the weights."""

    example: ClassVar = {"edges": [0, 1, 2, 5], "weights": [4, 10, 6]}

    edges: list[Real] = Field(min_length=2, description="The bins' edges, rising.")
    weights: list[Weight] | None = Field(
        None, description="A count, not a density, for each bin; equal by default."
    )

    def law(self) -> Law:
        edges = floats(self.edges)
        require(bool((np.diff(edges) > 0.0).all()), "edges", "rise strictly")
        return Piecewise(edges, checked_weights(self.weights, edges[1:], "bin"))
