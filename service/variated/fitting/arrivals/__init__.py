"""From a log of events to a table of rates."""

from variated.fitting.arrivals.fitting import fit_arrivals
from variated.fitting.arrivals.request import ArrivalFitRequest

__all__ = ["ArrivalFitRequest", "fit_arrivals"]
