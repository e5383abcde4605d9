"""The event times of a Poisson process whose rate varies."""

from variated.sampling.arrivals.process import Arrivals, ArrivalsRecipe, plan_arrivals

__all__ = ["Arrivals", "ArrivalsRecipe", "plan_arrivals"]
