"""Fitting, beside SciPy's test of fit and the `fitter` package."""

import subprocess
import sys
import tracemalloc
from collections.abc import Iterator
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy import stats

from benchmarks.speed.table import Row
from benchmarks.speed.timing import best, timed
from variated.fields import parse
from variated.fitting import FitRequest, fit

_MILLISECOND = 10**6
# In a process of its own, so that its workers and its plotting library end with it.
_FITTER = """
import sys, time
from fitter import Fitter
data = list(map(float, sys.argv[1:]))
began = time.perf_counter()
Fitter(data).fit()
print(1000 * (time.perf_counter() - began))
"""


def _gamma(size: int) -> np.ndarray:
    return np.random.default_rng(1).gamma(2.5, 4.0, size)


def _ours(data: np.ndarray, **fields: object) -> partial:
    return partial(fit, parse(FitRequest, {"data": data.tolist(), **fields}))


def p_value() -> Row:
    data = _gamma(2000)
    ours = _ours(data, candidates=["gamma"], resamples=999)
    theirs = partial(stats.goodness_of_fit, stats.gamma, data, known_params={"loc": 0}, n_mc_samples=999)
    costs = best(timed(ours, _MILLISECOND), timed(theirs, _MILLISECOND), rounds=3)
    return Row(
        "A gamma's p-value: 2,000 values, 999 resamples", "`scipy.stats.goodness_of_fit`", *costs, "ms", 3
    )


def whole_fit() -> Row:
    if not find_spec("fitter"):
        raise SystemExit("This measure needs the fitter package: pip install fitter")
    data = _gamma(250)
    (ours,) = best(timed(_ours(data), _MILLISECOND), rounds=3)
    command = [sys.executable, "-c", _FITTER, *map(str, data)]
    theirs = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, check=True)
    return Row("The default fit of 250 values", "`fitter`", ours, float(theirs.stdout.split()[-1]), "ms", 10)


def growth() -> Iterator[Row]:
    """From 10^5 values to 10^6, n·log n grows 12 times."""
    small, large = _ours(_gamma(10**5)), _ours(_gamma(10**6))
    short, long = best(timed(small, _MILLISECOND), timed(large, _MILLISECOND), rounds=1)
    baseline = "10^5 values, scaled by n log n"
    yield Row("The default fit of 10^6 values", baseline, long, 12 * short, "ms", 1)
    yield Row("Its peak memory", baseline, _peak(large), 12 * _peak(small), "MB", 1)


def _peak(work: partial) -> float:
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def fitting() -> Iterator[Row]:
    yield p_value()
    yield whole_fit()
    yield from growth()
