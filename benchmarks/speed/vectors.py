"""Vectors beside NumPy, and designs beside scipy.stats.qmc, on one thread."""

from collections.abc import Callable, Iterator
from statistics import geometric_mean
from typing import Any

import numpy as np
from scipy.special import ndtri
from scipy.stats import qmc

from benchmarks.speed.laws import BLOCK
from benchmarks.speed.table import Row
from benchmarks.speed.timing import Trial, best, timed
from variated.fields import parse
from variated.sampling.traces import Trace, TraceRecipe, plan_trace
from variated.sampling.vectors import VectorRecipe, plan_vectors

_WIDTH, _ROWS = 10, 2**19
_VALUES = _WIDTH * _ROWS
_ROWS_AT_ONCE = 4096
_numpy = np.random.default_rng(1)


def _ours(planned: Callable[[], Trace]) -> Trial:
    def draw() -> None:
        for _ in planned().rows():
            pass

    return timed(draw, _VALUES)


def _vector(vector: dict[str, Any], width: int = _WIDTH) -> Trial:
    recipe = {"vector": vector, "count": _VALUES // width, "seed": 1}
    return _ours(lambda: plan_vectors(parse(VectorRecipe, recipe)))


def _in_blocks(rows: Callable[[int], Any], width: int = _WIDTH) -> Trial:
    """A peer's best case: blocks that stay in the cache."""
    step = BLOCK // width

    def draw() -> None:
        for _ in range(_VALUES // width // step):
            rows(step)

    return timed(draw, _VALUES // width // step * step * width)


def vectors() -> Iterator[Row]:
    weights, items = np.arange(1.0, _WIDTH + 1), np.arange(1024)
    covariance = 0.5 + 0.5 * np.eye(_WIDTH)
    rivals = {
        "multinomial": (
            _vector({"name": "multinomial", "n": 100, "weights": weights.tolist()}),
            _in_blocks(lambda rows: _numpy.multinomial(100, weights / weights.sum(), rows)),
        ),
        "Dirichlet": (
            _vector({"name": "dirichlet", "alphas": weights.tolist()}),
            _in_blocks(lambda rows: _numpy.dirichlet(weights, rows)),
        ),
        "multivariate normal": (
            _vector(
                {"name": "multivariate_normal", "means": weights.tolist(), "covariance": covariance.tolist()}
            ),
            _in_blocks(lambda rows: _numpy.multivariate_normal(weights, covariance, rows, method="cholesky")),
        ),
        "permutation": (
            _vector({"name": "sample", "n": items.size}, items.size),
            _in_blocks(lambda rows: _numpy.permuted(np.tile(items, (rows, 1)), axis=1), items.size),
        ),
    }
    costs = {name: best(*trials, rounds=7) for name, trials in rivals.items()}
    ours, theirs = (geometric_mean(column) for column in zip(*costs.values(), strict=True))
    yield Row("In-process, mean of four vectors", "NumPy", ours, theirs, "ns", 1)
    for name, (ours, theirs) in costs.items():
        yield Row(f"In-process, {name}", "NumPy", ours, theirs, "ns")
    many, few = best(*(_vector({"name": "sample", "n": n, "size": _WIDTH}) for n in (10**9, 100)), rounds=7)
    yield Row("In-process, 10 of 10^9 items", "10 of 100", many, few, "ns")


def _design(design: str, distribution: str = "uniform") -> Trial:
    columns = [{"name": f"x{index}", "distribution": {"name": distribution}} for index in range(_WIDTH)]
    recipe = {"columns": columns, "design": design, "count": _ROWS, "seed": 1}
    return _ours(lambda: plan_trace(parse(TraceRecipe, recipe)))


def _sobol_in_blocks(finish: Callable[[Any], Any] = np.asarray) -> Trial:
    def draw() -> None:
        engine = qmc.Sobol(_WIDTH, rng=1)
        for _ in range(_ROWS // _ROWS_AT_ONCE):
            finish(engine.random(_ROWS_AT_ONCE))

    return timed(draw, _VALUES)


def designs() -> Iterator[Row]:
    def whole(engine: Any) -> Trial:
        return timed(lambda: engine(_WIDTH, rng=1).random(_ROWS), _VALUES)

    one_call, in_blocks = "`scipy.stats.qmc`", "`scipy.stats.qmc` in blocks"
    for name, baseline, *trials in (
        ("Latin hypercube", one_call, _design("latin_hypercube"), whole(qmc.LatinHypercube)),
        ("Sobol points", one_call, _design("sobol"), whole(qmc.Sobol)),
        ("Sobol points", in_blocks, _design("sobol"), _sobol_in_blocks()),
        ("normal Sobol points", in_blocks, _design("sobol", "normal"), _sobol_in_blocks(ndtri)),
    ):
        ours, theirs = best(*trials, rounds=7)
        yield Row(f"In-process, {name}", baseline, ours, theirs, "ns", 1)
