"""Synthetic workloads: a table with one law to a column."""

from variated.sampling.traces.recipe import Column, TraceRecipe
from variated.sampling.traces.trace import Trace, plan_trace

__all__ = ["Column", "Trace", "TraceRecipe", "plan_trace"]
