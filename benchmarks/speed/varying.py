"""A parameter for each variate, and single values with parameters that are new."""

import http.client
import itertools
from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean
from typing import Any, NamedTuple

import numpy as np
import orjson
from scipy import stats

from benchmarks.speed.table import Row
from benchmarks.speed.timing import best, timed
from benchmarks.speed.wire import service
from variated.fields import parse
from variated.sampling import Recipe, plan

_COUNT = 100_000
_numpy = np.random.default_rng(1)


class _Case(NamedTuple):
    distribution: dict[str, Any]
    varying: dict[str, Any]
    scipy: Any
    numpy: Callable[..., Any]

    @property
    def recipe(self) -> dict[str, Any]:
        return {"distribution": self.distribution, "varying": self.varying, "seed": 1}


_CASES = (
    _Case({"name": "poisson"}, {"mean": _numpy.uniform(1, 200, _COUNT)}, stats.poisson, _numpy.poisson),
    _Case(
        {"name": "binomial"},
        {"n": _numpy.integers(10, 5001, _COUNT), "p": _numpy.random(_COUNT)},
        stats.binom,
        _numpy.binomial,
    ),
    _Case(
        {"name": "gamma", "scale": 1}, {"shape": _numpy.uniform(0.5, 20, _COUNT)}, stats.gamma, _numpy.gamma
    ),
)
# Each takes a number near 1, and gives a distribution.
_SINGLES: dict[str, Callable[[float], dict[str, Any]]] = {
    "Poisson mean": lambda x: {"name": "poisson", "mean": 100 * x},
    "binomial p": lambda x: {"name": "binomial", "n": 2500, "p": 0.3 * x},
    "gamma scale": lambda x: {"name": "gamma", "shape": 2.5, "scale": x},
}


def _rows(
    measure: str, baseline: str, costs: dict[str, list[float]], unit: str, target: float
) -> Iterator[Row]:
    ours, theirs = (geometric_mean(column) for column in zip(*costs.values(), strict=True))
    yield Row(f"{measure}, mean of three", baseline, ours, theirs, unit, target)
    for name, (ours, theirs) in costs.items():
        yield Row(f"{measure}, {name}", baseline, ours, theirs, unit)


def _post(connection: http.client.HTTPConnection, suffix: str, recipe: dict[str, Any]) -> None:
    connection.request(
        "POST", f"/v1/variates{suffix}", orjson.dumps(recipe, option=orjson.OPT_SERIALIZE_NUMPY)
    )
    response = connection.getresponse()
    if not response.read() or response.status != 200:
        raise RuntimeError(f"The request failed with {response.status}.")


def in_process() -> Iterator[Row]:
    def draw(case: _Case) -> None:
        list(plan(parse(Recipe, case.recipe)).blocks())

    costs = {
        case.distribution["name"]: best(
            timed(partial(draw, case), _COUNT),
            timed(partial(case.numpy, *case.varying.values()), _COUNT),
            rounds=15,
        )
        for case in _CASES
    }
    yield from _rows("Varying in-process", "NumPy", costs, "ns", 1 / 3)


def posted() -> Iterator[Row]:
    """The time includes writing the request's JSON, with every digit of each parameter."""
    uniforms = _numpy.random(_COUNT)
    with service() as server:
        connection = http.client.HTTPConnection("127.0.0.1", server.port)
        costs = {
            case.distribution["name"]: best(
                timed(partial(_post, connection, ".bin", case.recipe), _COUNT),
                timed(partial(case.scipy.ppf, uniforms, *case.varying.values()), _COUNT),
                rounds=7,
            )
            for case in _CASES
        }
        connection.close()
    yield from _rows("Varying, 100,000 in one POST", "SciPy's inverse in-process", costs, "ns", 3)


def new_parameters() -> Iterator[Row]:
    steps = itertools.count(1)

    def request(distribution: Callable[[float], dict[str, Any]], new: bool, count: int = 1) -> None:
        step = next(steps)
        recipe = {
            "distribution": distribution(1 + new * step / 2**20),
            "count": count,
            "seed": 1,
            "offset": step,
        }
        _post(connection, "", recipe)

    def hundred(distribution: Callable[[float], dict[str, Any]], new: bool) -> None:
        """Many at a time, so that the rare request which needs a table after all is counted."""
        for _ in range(100):
            request(distribution, new)

    with service() as server:
        connection = http.client.HTTPConnection("127.0.0.1", server.port)
        costs = {}
        for name, distribution in _SINGLES.items():
            request(distribution, False, 1000)
            trials = (timed(partial(hundred, distribution, new), 100 * 1000) for new in (True, False))
            costs[f"new {name}"] = best(*trials, rounds=15)
        connection.close()
    yield from _rows("One value by POST", "The same parameters again", costs, "µs", 0.5)
