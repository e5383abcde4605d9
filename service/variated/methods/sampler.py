"""A method applied to one law: a machine that is fed blocks of uniforms and gives out variates."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from variated.distributions import Distribution
from variated.generators import LARGEST_UNIFORM, SMALLEST_UNIFORM
from variated.kernels.arrays import Floats, Integers, floats

BLOCK = 32768
"""The most uniforms fed at once: with a temporary or two they stay in the second-level cache."""


class Settings(NamedTuple):
    """The method settings of a recipe."""

    proposal: Distribution | None = None
    bound: float | None = None
    cells: int | None = None
    skip: int | None = None


class Stage(Enum):
    """How many of the distribution's modifiers a sampler's values have already."""

    PLAIN = auto()
    SHIFTED = auto()
    TRUNCATED = auto()
    FINAL = auto()


class Hits(NamedTuple):
    """The variates that one block completed, and how many of its uniforms were used by then."""

    values: Floats
    ends: Integers


Transform = Callable[[Floats], Floats]
Search = Callable[[Floats], Hits]


@dataclass(frozen=True, kw_only=True)
class Traits:
    """What both kinds of sampler state about themselves."""

    exact: bool = True
    keeps_zero: bool = False
    """Whether it inverts a bounded law, and so takes a uniform of 0 as it is."""
    stage: Stage = Stage.PLAIN
    extremes: Callable[[], Floats] | None = None
    """Values that enclose all it can give, where they might overflow or fall short of the law's tails."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """The settings in force, for the response's recipe."""
    revision: int = 1
    """The lowest revision that gives its values."""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Fixed(Traits):
    """Makes `group` variates from every `width` uniforms. At width 0 it is fed a dummy for each variate.

    `start` does any slow set-up and returns a fresh machine. A machine may overwrite its block, and
    carries an unfinished variate over to the next. At width 2 it is fed whole pairs.
    """

    start: Callable[[], Transform]
    width: int = 1
    group: int = 1
    monotone: bool = False

    @property
    def uniforms(self) -> float:
        return self.width / self.group

    @property
    def synchronized(self) -> bool:
        return self.width <= 1

    def used_by(self, count: int) -> int:
        return -(-count // self.group) * self.width

    def varying(self) -> "Varying":
        """The same sampler, reporting where each variate ends."""

        def start() -> Search:
            transform, fed, made = self.start(), 0, 0

            def search(uniforms: Floats) -> Hits:
                nonlocal fed, made
                values = transform(uniforms)
                ends = (np.arange(made, made + values.size) // self.group + 1) * self.width - fed
                fed, made = fed + uniforms.size, made + values.size
                return Hits(values, ends)

            return search

        traits = {name: getattr(self, name) for name in Traits.__dataclass_fields__}
        return Varying(start=start, uniforms=self.uniforms, longest_trial=self.width, **traits)


@dataclass(frozen=True, kw_only=True)
class Varying(Traits):
    """Uses `uniforms` a variate on average. Its machines are as `Fixed`'s, and are fed even blocks."""

    start: Callable[[], Search]
    uniforms: float
    longest_trial: float
    """About the most uniforms that one attempt at a variate takes."""
    cost: float = 1.0
    """Relative work a uniform."""
    monotone = False
    synchronized = False

    def varying(self) -> "Varying":
        return self


Sampler = Fixed | Varying


def extreme_uniforms() -> Floats:
    return floats([SMALLEST_UNIFORM, LARGEST_UNIFORM])


def pointwise(transform: Transform, **traits: Any) -> Fixed:
    """A rising function of one uniform."""
    return Fixed(
        start=lambda: transform, extremes=lambda: transform(extreme_uniforms()), monotone=True, **traits
    )


def pairs(uniforms: Floats) -> tuple[Floats, Floats]:
    """The first and the second uniform of each pair."""
    return uniforms[0::2].copy(), uniforms[1::2].copy()


def room_for_hits(uniforms: Floats) -> Hits:
    return Hits(np.empty(uniforms.size), np.empty(uniforms.size, dtype=np.int64))
