"""Recipes, traces, arrivals and summaries -> blocks of values."""

from variated.methods.draw import Cancelled, never
from variated.sampling.address import Address
from variated.sampling.batch import Batch, is_quick, plan
from variated.sampling.recipe import DrawRequest, Recipe

__all__ = ["Address", "Batch", "Cancelled", "DrawRequest", "Recipe", "is_quick", "never", "plan"]
