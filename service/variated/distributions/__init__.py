"""Distributions: request models, and the laws they resolve to."""

from variated.distributions.cache import is_ready, resolve
from variated.distributions.catalogue import listing
from variated.distributions.model import MODIFIERS, Distribution
from variated.distributions.names import CATALOGUE, AnyDistribution, parse_distribution
from variated.distributions.resolved import Resolved
from variated.laws.law import Law

__all__ = [
    "CATALOGUE",
    "MODIFIERS",
    "AnyDistribution",
    "Distribution",
    "Law",
    "Resolved",
    "is_ready",
    "listing",
    "parse_distribution",
    "resolve",
]
