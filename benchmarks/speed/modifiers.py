"""What rounding, clamps and point masses cost, and the normal cdf beside SciPy's."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from benchmarks.speed.laws import BLOCK, EXPONENTIAL, GAMMA, LOGNORMAL, NORMAL
from benchmarks.speed.table import Row
from benchmarks.speed.timing import Trial, best, timed
from variated.distributions import resolve
from variated.fields import parse
from variated.sampling import Recipe, plan

_VALUES = 2**21
_MODIFIERS = {
    "rounded": {"round": "nearest"},
    "rounded to tenths": {"round": "up", "round_to": 0.1},
    "clamped": {"clamp_lower": 0.5, "clamp_upper": 2},
}


def _draws(distribution: dict[str, Any]) -> Trial:
    recipe = parse(Recipe, {"distribution": distribution, "count": _VALUES, "seed": 1})

    def draw() -> None:
        for _ in plan(recipe).blocks():
            pass

    return timed(draw, _VALUES)


def modifiers() -> Iterator[Row]:
    for law in (EXPONENTIAL, NORMAL, GAMMA):
        plain = {"name": law.name, **law.parameters}
        theirs, *costs = best(
            _draws(plain), *(_draws(plain | each) for each in _MODIFIERS.values()), rounds=15
        )
        for name, ours in zip(_MODIFIERS, costs, strict=True):
            yield Row(f"In-process, {law.name} {name}", "Unmodified", ours, theirs, "ns", round(1 / 1.3, 2))
    delay = {"name": "triangular", "min": 2, "mode": 4, "max": 12}
    sometimes = {
        "name": "mixture",
        "components": [{"name": "deterministic", "value": 0}, delay],
        "weights": [7, 3],
    }
    ours, theirs = best(_draws(sometimes), _draws(delay), rounds=15)
    yield Row("In-process, zero or triangular", "The triangular alone", ours, theirs, "ns")


def normal_cdf() -> Iterator[Row]:
    for law, peer in ((NORMAL, stats.norm()), (LOGNORMAL, stats.lognorm(1))):
        x = peer.rvs(BLOCK, random_state=np.random.default_rng(1))
        cdf = resolve(law.recipe(1).distribution).law.cdf
        ours, theirs = best(timed(partial(cdf, x), BLOCK), timed(partial(peer.cdf, x), BLOCK), rounds=100)
        yield Row(f"In-process, {law.name} cdf", "SciPy", ours, theirs, "ns", 1)
