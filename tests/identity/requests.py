"""The requests whose bits are pinned. A new law, method or generator joins them by itself."""

import importlib
from pathlib import Path

from tests.support.forms import EXAMPLES, with_methods
from variated.generators import listing

LARGE, SMALL = 200_000, 20_000

# One law for each branch of the set-up that the catalogue's examples do not reach.
_BRANCHES = [
    {"name": "gamma", "shape": 0.01, "rate": 3},
    {"name": "gamma", "shape": 1e9, "scale": 0.1},
    {"name": "gamma", "shape": 2.5, "scale": 1, "lower": 600},
    {"name": "beta", "alpha": 0.1, "beta": 0.3, "min": -2, "max": 7},
    {"name": "student", "df": 0.3},
    {"name": "normal", "lower": 38},
    {"name": "normal", "lower": 1, "upper": 1.000001},
    {"name": "normal", "upper_tail": 1e-30, "lower": 8},
    {"name": "lognormal", "mean": 3, "sd": 5},
    {"name": "exponential", "rate": 3},
    {"name": "erlang", "k": 7, "mean": 3},
    {"name": "pareto", "shape": 0.01, "upper": 1e9},
    {"name": "gev", "shape": -0.4},
    {"name": "generalized_pareto", "shape": 0},
    {"name": "hypoexponential", "rates": [1e-6, 1, 1, 1.0000001, 1e6]},
    {"name": "poisson", "mean": 1e6},
    {"name": "poisson", "mean": 1e9},
    {"name": "poisson", "mean": 1e12},
    {"name": "poisson", "mean": 5, "lower": 1000},
    {"name": "binomial", "n": 10**10, "p": 0.001},
    {"name": "geometric", "p_continue": 0.9},
    {"name": "geometric", "mean": 1e6},
    {"name": "pascal", "n": 4, "mean": 10},
    {"name": "zipf", "n": 10**9, "exponent": 1.1},
    {"name": "beta_binomial", "n": 10**7, "alpha": 0.5, "beta": 0.5},
    {"name": "equilikely", "min": -5, "max": 10**15},
    {"name": "discrete", "values": [0.3, -1, 0.3, 7]},
    {"name": "empirical", "data": [1, 2, 2, 2, 5]},
    {"name": "density", "pdf": "1/sqrt(1-x^2)", "min": -1, "max": 1},
    {"name": "density", "pdf": "max(0,sin(x))+min(x^x,2)*exp(-abs(x-pi))", "min": 0, "max": 20},
    {"name": "density", "pdf": "(1+cos(x))*log(e+x)^1.5", "min": 0, "max": 10},
    {"name": "mixture", "components": [{"name": "normal", "sd": 1e-9}, {"name": "cauchy", "location": 1e6}]},
    {"name": "mixture", "components": [{"name": "poisson", "mean": 3}, EXAMPLES["deterministic"]]},
]
_COLUMNS = [
    {"name": "arrival", "distribution": EXAMPLES["exponential"], "cumulative": True},
    {"name": "service", "distribution": EXAMPLES["gamma"]},
    {"name": "size", "distribution": EXAMPLES["poisson"]},
]


def _variates():
    for label, distribution, method, _ in with_methods():
        count = LARGE if label.endswith("plain, inversion") else SMALL
        yield {"distribution": distribution, "method": method, "count": count}
    for name, example in EXAMPLES.items():
        if name not in ("mixture", "categorical"):
            parts = [example, example | {"shift": 3}]
            yield {"distribution": {"name": "mixture", "components": parts, "weights": [2, 1]}}
    yield from ({"distribution": distribution} for distribution in _BRANCHES)
    for generator in listing():
        address = generator["example"] | {"stream": min(generator["streams"] - 1, 3), "offset": 10**6 + 1}
        yield {"distribution": {"name": "uniform"}, "count": LARGE} | address
        yield {"distribution": {"name": "normal"}, "antithetic": True} | address
    yield {"distribution": {"name": "uniform"}, "stream_name": "Ankünfte", "substream": 7, "offset": 2**52}
    yield {"distribution": {"name": "poisson", "mean": 2000}, "method": "product", "count": 200}
    yield {"distribution": EXAMPLES["binomial"], "method": "lookup_table", "cells": 77}
    rejection = {"method": "rejection"}
    yield rejection | {"distribution": EXAMPLES["binomial"], "proposal": EXAMPLES["geometric"]}
    yield rejection | {"distribution": {"name": "normal"}, "proposal": {"name": "cauchy"}, "bound": 1.6}


def requests():
    """(route, body) pairs."""
    for recipe in _variates():
        yield "variates", {"count": SMALL, "seed": 2024} | recipe
    correlation = [[1, 0.6, -0.3], [0.6, 1, 0], [-0.3, 0, 1]]
    for layout in ({}, {"interleave": True}, {"correlation": correlation}):
        yield "traces", {"columns": _COLUMNS, "count": SMALL, "seed": 2024} | layout
    for interpolation, rates in (("step", [50, 0, 300]), ("linear", [50, 0, 300, 7])):
        table = {"times": [0, 1, 2.5, 4], "rates": rates, "interpolation": interpolation}
        yield "arrivals", table | {"cyclic": True, "start": 0.3, "end": 200, "seed": 2024}
    for file in sorted(Path(__file__).parent.glob("*_requests.py")):
        yield from importlib.import_module(f"tests.identity.{file.stem}").requests()
