"""The generators by name."""

import functools
from typing import Any

from variated.errors import InvalidInput
from variated.generators.base import Generator
from variated.generators.congruential import Congruential, LcgSettings, Lehmer
from variated.generators.mrg32k3a import Mrg32k3a
from variated.generators.pcg64 import Pcg64
from variated.generators.philox import Philox

_FIXED: dict[str, Generator] = {
    "philox": Philox(),
    "mrg32k3a": Mrg32k3a(),
    "pcg64": Pcg64(),
    "lehmer": Lehmer(),
    "lcg_numerical_recipes": Congruential(2**32, 1664525, 1013904223),
    "lcg_borland": Congruential(2**32, 22695477, 1),
    "lcg_glibc": Congruential(2**31, 1103515245, 12345),
    "lcg_ansi_c": Congruential(2**31, 1103515245, 12345),
    "lcg_delphi": Congruential(2**32, 134775813, 1),
    "lcg_turbo_pascal": Congruential(2**32, 134775813, 1),
    "lcg_msvc": Congruential(2**32, 214013, 2531011),
    "lcg_visual_basic": Congruential(2**24, 1140671485, 12820163),
    "lcg_rtl_uniform": Congruential(2**31 - 1, 2147483629, 2147483587),
    "minstd_rand0": Congruential(2**31 - 1, 16807, 0),
    "minstd_rand": Congruential(2**31 - 1, 48271, 0),
}
GENERATOR_NAMES = (*_FIXED, "lcg")

_EXAMPLE_LCG = {"a": 25214903917, "c": 11, "m": 2**48}
_TEACHING_NOTE = (
    " For teaching and for reproducing old studies: small seeds are correlated,"
    " so replications should differ by stream or offset."
)
_custom = functools.lru_cache(maxsize=64)(Congruential)


def generator_named(name: str, lcg: LcgSettings | None = None) -> Generator:
    if name == "lcg":
        if lcg is None:
            raise InvalidInput('Generator lcg needs its constants: add "lcg" with a, c and m.', "/lcg")
        return _custom(lcg.m, lcg.a, lcg.c)
    if lcg is not None:
        raise InvalidInput(f"{name} takes no lcg constants. Set generator to lcg, or drop them.", "/lcg")
    return _FIXED[name]


def listing() -> list[dict[str, Any]]:
    """The body of /v1/generators."""
    custom = _entry("lcg", _custom(**_EXAMPLE_LCG))
    custom["description"] = "x ← (a·x + c) mod m, u = x/m, with your constants and seed < m." + _TEACHING_NOTE
    custom["seed_max"] = Generator.seeds[-1]
    custom["example"]["lcg"] = dict(_EXAMPLE_LCG)
    return [*(_entry(name, generator) for name, generator in _FIXED.items()), custom]


def _entry(name: str, generator: Generator) -> dict[str, Any]:
    return {
        "name": name,
        "description": generator.description + (_TEACHING_NOTE if generator.teaching else ""),
        "teaching": generator.teaching,
        "seed_min": generator.seeds[0],
        "seed_max": generator.seeds[-1],
        "streams": generator.streams,
        "substreams": generator.substreams,
        "example": {"generator": name, "seed": 12345},
    }
