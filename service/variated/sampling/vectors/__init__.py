"""Random vectors, one to a row."""

from variated.sampling.vectors.plan import plan_vectors
from variated.sampling.vectors.recipe import Vector, VectorRecipe

__all__ = ["Vector", "VectorRecipe", "plan_vectors"]
