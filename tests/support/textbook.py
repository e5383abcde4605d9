"""Each method as a textbook writes it, one variate at a time. `u()` gives the next uniform."""

import itertools
import math
from fractions import Fraction
from statistics import NormalDist

phi_inverse = NormalDist().inv_cdf


def exponential(u):
    return -math.log1p(-u())


def geometric(u, p_continue):
    return math.floor(math.log1p(-u()) / math.log(p_continue))


def branch(u, weights):
    pick = u()
    return next(i for i, total in enumerate(itertools.accumulate(weights)) if pick < total / sum(weights))


def hyper_erlang(u, rates, stages, weights):
    i = branch(u, weights)
    return sum(exponential(u) / rates[i] for _ in range(stages[i]))


def box_muller(u):
    radius, angle = math.sqrt(-2 * math.log(u())), 2 * math.pi * u()
    return radius * math.cos(angle), radius * math.sin(angle)


def poisson_arrivals(u, mean):
    added, total = 1, exponential(u)
    while total < mean:
        added, total = added + 1, total + exponential(u)
    return added - 1


def poisson_product(u, mean):
    multiplied, product = 1, u()
    while product >= math.exp(-mean):
        multiplied, product = multiplied + 1, product * u()
    return multiplied - 1


def normal_rejection(u):
    while True:
        t = exponential(u)
        if u() < math.exp(-((t - 1) ** 2) / 2):
            return -t if u() < 0.5 else t


def rejection(u, propose, chance):
    while True:
        y = propose(u())
        if u() < chance(y):
            return y


def power_approximation(u):
    v = u()
    return (v**0.135 - (1 - v) ** 0.135) / 0.1975


def lookup_cells(weights, cells):
    """`weights` maps each value to a whole number, so the remainders are exact."""
    quotas = {value: Fraction(weight * cells, sum(weights.values())) for value, weight in weights.items()}
    spare = cells - sum(map(math.floor, quotas.values()))
    lucky = sorted(quotas, key=lambda value: (-(quotas[value] % 1), value))[:spare]
    return [value for value in sorted(quotas) for _ in range(math.floor(quotas[value]) + (value in lucky))]


def odeh_evans(u):
    v = u()
    t = math.sqrt(-2 * math.log(min(v, 1 - v)))
    p = 0.322232431088 + t * (1 + t * (0.342242088547 + t * (0.0204231210245 + t * 0.0000453642210148)))
    q = 0.099348462606 + t * (
        0.588581570495 + t * (0.531103462366 + t * (0.103537752850 + t * 0.00385607006340))
    )
    return p / q - t if v < 0.5 else t - p / q


def rvgs_student(u, df):
    return odeh_evans(u) / math.sqrt(sum(odeh_evans(u) ** 2 for _ in range(df)) / df)


class Tape:
    """A `u` that counts what it has given."""

    def __init__(self, uniforms):
        self._uniforms, self.used = uniforms.tolist(), 0

    def __call__(self):
        self.used += 1
        return self._uniforms[self.used - 1]
