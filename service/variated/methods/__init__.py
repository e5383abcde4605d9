"""Uniforms + distribution -> variates."""

from variated.methods.catalogue import METHOD_NAMES, methods_of, sampler_for
from variated.methods.revisions import LATEST_REVISION, sampler_in
from variated.methods.sampler import BLOCK, Fixed, Sampler, Settings, Varying

__all__ = [
    "BLOCK",
    "LATEST_REVISION",
    "METHOD_NAMES",
    "Fixed",
    "Sampler",
    "Settings",
    "Varying",
    "methods_of",
    "sampler_for",
    "sampler_in",
]
