"""What a distribution's `estimator()` is made of. It decides no variate, so it may use any maths."""

from variated.distributions.estimation.curves import Curve, Numbers
from variated.distributions.estimation.estimator import Estimator, Kind, Parameters, Support, on_request
from variated.distributions.estimation.sample import Sample

__all__ = ["Curve", "Estimator", "Kind", "Numbers", "Parameters", "Sample", "Support", "on_request"]
