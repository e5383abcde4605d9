"""Address -> uniforms."""

from variated.generators.base import MOST_STREAMS, Generator, Reader, Substream
from variated.generators.catalogue import GENERATOR_NAMES, generator_named, listing
from variated.generators.congruential import LcgSettings
from variated.generators.mrg32k3a import check_state
from variated.generators.source import LARGEST_UNIFORM, SMALLEST_UNIFORM, Source

__all__ = [
    "GENERATOR_NAMES",
    "LARGEST_UNIFORM",
    "MOST_STREAMS",
    "SMALLEST_UNIFORM",
    "Generator",
    "LcgSettings",
    "Reader",
    "Source",
    "Substream",
    "check_state",
    "generator_named",
    "listing",
]
