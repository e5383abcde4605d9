"""A sample's moments, histogram and goodness of fit, beside the law's."""

from variated.sampling.summary.report import SummaryRecipe, summarise

__all__ = ["SummaryRecipe", "summarise"]
