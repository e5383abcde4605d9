"""From observations, percentiles or a log of events to a distribution or a table of rates.

The results are plain numbers, and a draw's bits start from there. So this layer may use any maths.
"""

from variated.fitting.arrivals import ArrivalFitRequest, fit_arrivals
from variated.fitting.quantiles import QuantileFitRequest, fit_quantiles
from variated.fitting.ranking import fit
from variated.fitting.request import FitRequest

__all__ = ["ArrivalFitRequest", "FitRequest", "QuantileFitRequest", "fit", "fit_arrivals", "fit_quantiles"]
