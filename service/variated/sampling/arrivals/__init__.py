"""The event times of a Poisson process whose rate varies."""

from variated.sampling.arrivals.process import Arrivals, plan_arrivals
from variated.sampling.arrivals.recipe import ArrivalProcess, ArrivalsRecipe

__all__ = ["ArrivalProcess", "Arrivals", "ArrivalsRecipe", "plan_arrivals"]
