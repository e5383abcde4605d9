"""A distribution's moments, support, truncation and methods."""

import math
from typing import Any

from pydantic import Field

from variated.distributions import AnyDistribution, Law, resolve
from variated.distributions.equivalents import equivalents
from variated.errors import located
from variated.fields import MAX_SAFE_INTEGER, Model
from variated.methods import methods_of
from variated.sampling.point_masses import point_masses


class Question(Model):
    """The distribution to describe."""

    distribution: AnyDistribution = Field(description="The distribution: its `name` and parameters")


def describe(question: Question) -> dict[str, Any]:
    """The reply of /v1/describe, ready for JSON."""
    with located("/distribution"):
        resolved = resolve(question.distribution)
        law = resolved.law
        stated_each_way = equivalents(question.distribution)
        reply: dict[str, Any] = {
            "distribution": question.distribution.to_json(),
            "usual": stated_each_way[0],
            "equivalents": stated_each_way,
            "discrete": law.discrete,
            "integer": law.integer,
        }
        reply |= theory(law) | point_masses(law)
        methods = methods_of(resolved)
    if (cut := resolved.truncation) is not None:
        reply["truncation"] = finite(law.integer, lower=cut.lower, upper=cut.upper) | finite(
            lower_tail=cut.lower_tail, upper_tail=cut.upper_tail
        )
    reply["methods"] = [
        {
            "name": name,
            "exact": sampler.exact,
            "synchronized": sampler.synchronized,
            "monotone": sampler.monotone,
        }
        | {"uniforms": min(float(sampler.uniforms), math.nextafter(math.inf, 0))}
        for name, sampler in methods.items()
    ]
    return reply


def theory(law: Law) -> dict[str, Any]:
    mean, variance = law.moments()
    sd = None if variance is None else math.sqrt(variance)
    return finite(mean=mean, variance=variance, sd=sd) | finite(law.integer, min=law.low, max=law.high)


def finite(whole: bool = False, /, **numbers: float | None) -> dict[str, float]:
    """The numbers that JSON can hold, with whole ones written as such if `whole`."""
    kept = {name: float(x) for name, x in numbers.items() if x is not None and math.isfinite(x)}
    return {
        name: int(x) if whole and x.is_integer() and abs(x) <= MAX_SAFE_INTEGER else x
        for name, x in kept.items()
    }
