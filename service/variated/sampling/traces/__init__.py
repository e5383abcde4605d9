"""Synthetic workloads: a table with one distribution to a column."""

from variated.sampling.table import Trace
from variated.sampling.traces.recipe import Column, TraceRecipe
from variated.sampling.traces.trace import plan_trace

__all__ = ["Column", "Trace", "TraceRecipe", "plan_trace"]
