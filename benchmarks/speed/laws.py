"""The eight distributions, as we take them and as NumPy makes them fastest."""

from collections.abc import Callable
from typing import Any, NamedTuple
from urllib.parse import urlencode

import numpy as np

from benchmarks.speed.timing import Trial, timed
from variated.fields import parse
from variated.sampling import Recipe, plan

BLOCK = 2**15
VALUES = 2**22
"""In one trial within this process."""

_numpy = np.random.default_rng(1)
_block = np.empty(BLOCK)


class Law(NamedTuple):
    name: str
    parameters: dict[str, float]
    numpy_block: Callable[[], Any]

    def path(self, count: int, suffix: str = "", **more: Any) -> str:
        fields = {"distribution": self.name, **self.parameters, "count": count, "seed": 1, **more}
        return f"/v1/variates{suffix}?{urlencode(fields)}"

    def recipe(self, count: int, **more: Any) -> Recipe:
        law = {"name": self.name, **self.parameters}
        return parse(Recipe, {"distribution": law, "count": count, "seed": 1, **more})

    def ours(self, count: int = VALUES, **more: Any) -> Trial:
        def draw() -> None:
            for _ in plan(self.recipe(count, **more)).blocks():
                pass

        return timed(draw, count)


def in_blocks(block: Callable[[], Any]) -> Trial:
    """A peer's best case: blocks that stay in the cache."""

    def draw() -> None:
        for _ in range(VALUES // BLOCK):
            block()

    return timed(draw, VALUES)


UNIFORM = Law("uniform", {}, lambda: _numpy.random(out=_block))
EXPONENTIAL = Law("exponential", {"mean": 1}, lambda: _numpy.standard_exponential(out=_block))
NORMAL = Law("normal", {}, lambda: _numpy.standard_normal(out=_block))
LOGNORMAL = Law("lognormal", {"mu": 0, "sigma": 1}, lambda: _numpy.lognormal(0, 1, BLOCK))
GAMMA = Law("gamma", {"shape": 2.5, "scale": 1}, lambda: _numpy.standard_gamma(2.5, out=_block))
BETA = Law("beta", {"alpha": 3, "beta": 3}, lambda: _numpy.beta(3, 3, BLOCK))
POISSON = Law("poisson", {"mean": 9}, lambda: _numpy.poisson(9, BLOCK))
BINOMIAL = Law("binomial", {"n": 10, "p": 0.4}, lambda: _numpy.binomial(10, 0.4, BLOCK))
LAWS = (UNIFORM, EXPONENTIAL, NORMAL, LOGNORMAL, GAMMA, BETA, POISSON, BINOMIAL)
