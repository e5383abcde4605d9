"""From a few percentiles, such as an expert gives, to a distribution."""

from variated.fitting.quantiles.fitting import fit_quantiles
from variated.fitting.quantiles.request import QuantileFitRequest

__all__ = ["QuantileFitRequest", "fit_quantiles"]
