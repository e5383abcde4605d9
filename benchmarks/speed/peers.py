"""SciPy's UNU.RAN samplers, each given the cheapest form of its law."""

import math
from types import SimpleNamespace

import numpy as np
from scipy import stats
from scipy.stats.sampling import DiscreteGuideTable, NumericalInversePolynomial

U_ERROR = 1e-12
"""What our inversion promises."""
_numpy = np.random.default_rng(1)


def gamma(shape: float, u_error: float = U_ERROR) -> NumericalInversePolynomial:
    power = shape - 1
    law = SimpleNamespace(pdf=lambda x: x**power * math.exp(-x))
    return NumericalInversePolynomial(
        law, center=power, domain=(0, math.inf), u_resolution=u_error, random_state=_numpy
    )


def beta() -> NumericalInversePolynomial:
    law = SimpleNamespace(pdf=lambda x: (x * (1 - x)) ** 2)
    return NumericalInversePolynomial(
        law, center=0.5, domain=(0, 1), u_resolution=U_ERROR, random_state=_numpy
    )


def poisson() -> DiscreteGuideTable:
    # The largest guide table that SciPy recommends.
    return DiscreteGuideTable(stats.poisson(9).pmf(np.arange(60)), guide_factor=3, random_state=_numpy)
