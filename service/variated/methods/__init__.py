"""Uniforms + distribution -> variates."""

from variated.methods.catalogue import METHOD_NAMES, methods_of, sampler_for
from variated.methods.sampler import BLOCK, Fixed, Sampler, Settings, Varying

__all__ = ["BLOCK", "METHOD_NAMES", "Fixed", "Sampler", "Settings", "Varying", "methods_of", "sampler_for"]
