"""Studies from Leemis and Park and from Harchol-Balter, run through HTTP."""

import numpy as np
import pytest

BOOK = {"generator": "lehmer", "seed": 123456789}


def post(http, path, **body):
    return http.post(path, json=body).raise_for_status()


def test_ssq2(http):
    columns = [
        {"name": "arrival", "distribution": {"name": "exponential", "mean": 2}, "cumulative": True},
        {"name": "service", "distribution": {"name": "uniform", "min": 1, "max": 2}},
    ]
    reply = post(http, "/v1/traces", columns=columns, count=10_000, interleave=True, **BOOK).json()
    arrivals, services = (np.array(column["values"]) for column in reply["columns"])
    departure, delays = 0.0, []
    for arrival, service in zip(arrivals, services, strict=True):
        delays.append(max(departure - arrival, 0.0))
        departure = arrival + delays[-1] + service
    means = [arrivals[-1] / 10_000, np.mean(delays + services), np.mean(delays), services.mean()]
    assert means == pytest.approx([2.016112328, 3.859722133, 2.361620085, 1.498102048], abs=1e-9)
    assert services.sum() / departure == pytest.approx(0.742999690, abs=1e-9)


def test_sis2(http):
    law = {"name": "equilikely", "min": 10, "max": 50}
    demands = post(http, "/v1/variates", distribution=law, count=100, **BOOK).json()["values"]
    inventory, orders = 80, 0
    for demand in demands:
        if inventory < 20:
            inventory, orders = 80, orders + 1
        inventory -= demand
    orders += inventory < 80
    assert (sum(demands), orders) == (2768, 36)


def responses(http, arrival_rate, replications=200, seed=1, antithetic=False):
    """The response time of job 2,001 in an M/M/1 queue, in one replication to a substream."""
    columns = [
        {"name": "arrivals", "distribution": {"name": "exponential", "rate": arrival_rate}},
        {"name": "services", "distribution": {"name": "exponential", "rate": 1}},
    ]
    recipe = {"columns": columns, "count": 2001, "seed": seed, "antithetic": antithetic}
    bodies = [post(http, "/v1/traces.bin", substream=run, **recipe).content for run in range(replications)]
    gaps, services = np.frombuffer(b"".join(bodies), "<f8").reshape(replications, 2001, 2).T
    response = np.zeros(replications)
    for gap, service in zip(gaps, services, strict=True):
        response = np.maximum(response - gap, 0) + service
    return response


@pytest.mark.parametrize("arrival_rate", [0.5, 0.7, 0.9])
def test_mm1_confidence_intervals_cover_the_theory(http, arrival_rate):
    sample = responses(http, arrival_rate)
    # 99% intervals, so that the three hold together with a confidence above 95%.
    assert abs(sample.mean() - 1 / (1 - arrival_rate)) < 2.601 * sample.std(ddof=1) / 200**0.5


def test_common_random_numbers_reduce_the_variance_of_a_difference(http):
    busier = responses(http, 0.7)
    assert (busier - responses(http, 0.5)).var() < 0.5 * (busier - responses(http, 0.5, seed=2)).var()


def test_antithetic_pairs_reduce_the_variance_of_a_mean(http):
    plain, mirrored = responses(http, 0.5), responses(http, 0.5, antithetic=True)
    assert (plain + mirrored).var() < 0.85 * (plain.var() + mirrored.var())


def test_a_heavy_tail_gets_a_useful_histogram(http):
    law = {"name": "pareto", "shape": 1.1, "scale": 2.27}
    reply = post(http, "/v1/summary", distribution=law, count=5000, seed=1).json()
    histogram = reply["histogram"]
    assert histogram["edges"][0] == 2.27
    assert histogram["edges"][-1] < reply["sample"]["max"] / 10
    assert max(histogram["counts"]) < 2000 < 4700 < sum(histogram["counts"])
    assert "variance" not in reply["theory"]
    assert reply["fit"]["p_value"] > 0.01


def test_a_normal_in_fifty_given_bins(http):
    law = {"name": "normal", "mean": 10, "sd": 2**0.5}
    reply = post(http, "/v1/summary", distribution=law, count=5000, seed=1, bins=50, range=[0, 20]).json()
    counts, expected = (np.array(reply["histogram"][key]) for key in ("counts", "expected"))
    assert reply["histogram"]["edges"] == pytest.approx(np.linspace(0, 20, 51))
    assert (abs(counts - expected) < 4 * np.sqrt(expected) + 1).all()
    assert reply["sample"]["variance"] == pytest.approx(reply["theory"]["variance"], rel=0.06)
    assert reply["fit"]["p_value"] > 0.01
