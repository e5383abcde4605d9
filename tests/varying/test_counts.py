"""Counts without a table equal the table's. For a long search, set VARYING_TABLES to a few thousand."""

import os

import numpy as np
import pytest
from scipy import special

from tests.support.drawing import batch, joined, values
from tests.support.laws import resolved
from variated.distributions import cache
from variated.kernels import count_inverse
from variated.varying import binomial_idf
from variated.varying.counts import Counts

TABLES = int(os.environ.get("VARYING_TABLES", "36"))
# How far from a step the uniforms are placed, relative to the tail there.
DISTANCES = np.array([0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9, 1e-7, 1e-4])


def cases(count, largest=(40, 2000, 1e5, 1e12)):
    """Distributions, each with its parameters as the kernels take them."""
    random = np.random.default_rng(16)

    def between(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    for index in range(count):
        top = largest[index // 3 % len(largest)]
        mean = between(np.sqrt(top) / 100, top)
        if index % 3 == 0:
            yield {"name": "poisson", "mean": mean}, (mean, 0.0, 0.0)
        elif index % 3 == 1:
            p = [random.random(), between(1e-6, 1), 1 - between(1e-6, 1)][random.integers(3)]
            n = min(np.ceil(mean / min(p, 1 - p)), 1e12)
            yield {"name": "binomial", "n": n, "p": p}, (n * p, n, p)
        else:
            n = between(1e-3, 1e6 if index % 2 else 100)
            yield {"name": "negative_binomial", "n": n, "mean": mean}, (mean, n, -mean / n)


def beside_steps(law, u):
    cdf, sf = law.tails(np.unique(law.idf(u)))
    near = (cdf + np.outer(np.concatenate([DISTANCES, -DISTANCES]), np.minimum(cdf, sf))).ravel()
    near = np.concatenate([near, np.nextafter(cdf, 0), np.nextafter(cdf, 1)])
    return near[(near > 2.0**-54) & (near < 1)]


def test_an_answer_is_the_tables_and_is_seldom_withheld():
    random = np.random.default_rng(1)
    for distribution, parameters in cases(TABLES):
        law, u = resolved(distribution).law, random.random(3000)
        tails = 10 ** random.uniform(-15.9, 0, 20)
        for uniforms in (beside_steps(law, np.concatenate([u[:60], tails, 1 - tails])), u):
            counts = Counts(*parameters).draw(uniforms)
            sure = ~np.isnan(counts)
            assert (counts[sure] == law.inverter(uniforms[sure])).all(), distribution
        assert sure.all() or (parameters[0] > 1e6 and sure.mean() > 0.9), distribution


def test_the_expansion_keeps_well_within_its_bound():
    """At the cdf of k, the real number whose floor is the count should be exactly k + 1."""
    worst = []
    for _, (mean, n, p) in cases(40 * TABLES, largest=(60, 400, 1e4)):
        k = np.unique(np.floor(mean + np.sqrt(mean * (1 - p)) * np.linspace(-5, 7, 25)).clip(0))
        cdf = special.betaincc(k + 1, n - k, p) if p > 0 else special.pdtr(k, mean)
        z = special.ndtri(special.betainc(n, k + 1, 1 / (1 - p)) if p < 0 else cdf)
        with np.errstate(all="ignore"):
            for count, score in zip(k, z, strict=True):
                x, error = count_inverse._expansion.py_func(mean, p, score)
                worst.append(abs(x - count - 1) / error)
    assert 0.2 < np.nanmax(worst) < 0.6


def test_the_table_settles_a_uniform_on_a_step():
    u = np.array([0, 1 / 16, 5 / 16, np.nextafter(5 / 16, 0), 1, 0.5, 0.5])
    counts = binomial_idf(u, np.array([4.0, 4, 4, 4, 4, 0, 9]), np.array([0.5] * 6 + [1]))
    assert counts.tolist() == [0, 1, 2, 1, 4, 0, 9]


@pytest.mark.parametrize("generator", ["philox", "lehmer"])
def test_a_few_values_skip_the_table_and_keep_its_bits(generator):
    address = {"seed": 5, "generator": generator}
    for distribution, _ in cases(18, largest=(40, 2000, 1e5)):
        few = [values(distribution, count=16, offset=offset, **address) for offset in range(0, 320, 16)]
        assert joined(few).tolist() == values(distribution, count=320, **address).tolist()


def test_a_new_mean_builds_no_table(monkeypatch):
    monkeypatch.setattr(cache, "Resolved", None)
    single = batch({"name": "poisson", "mean": 12.3456}, seed=1)
    assert single.integer and joined(single.blocks()).size == 1
