"""From the `name` in a request to the model that reads the rest of it."""

from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, ValidationInfo

from variated.distributions.model import Distribution
from variated.errors import InvalidInput
from variated.fields import canonical_name, limits_of, parse, shown, unboxed
from variated.limits import Limits

CATALOGUE: dict[str, type[Distribution]] = {}
_CANONICAL: dict[str, str] = {}


def register(name: str, model: type[Distribution]) -> None:
    CATALOGUE[name] = model
    _CANONICAL.update(dict.fromkeys((name, *model.aliases), name))


def parse_distribution(data: Any, limits: Limits) -> Distribution:
    data = unboxed(data)
    if isinstance(data, Distribution):
        return data
    if not isinstance(data, dict):
        example = '{"name": "exponential", "mean": 2}'
        raise InvalidInput(f"A distribution is an object such as {example}, not {shown(data)}.")
    given = unboxed(data.get("name"))
    if not isinstance(given, str):
        raise InvalidInput("A distribution needs a name, as text. GET /v1/distributions lists them.", "/name")
    name = _CANONICAL[canonical_name("distribution", given, _CANONICAL, "/name")]
    return parse(CATALOGUE[name], {**data, "name": name}, limits)


def _validate(data: Any, info: ValidationInfo) -> Distribution:
    return parse_distribution(data, limits_of(info))


AnyDistribution = Annotated[
    Distribution, PlainValidator(_validate), PlainSerializer(lambda spec: spec.to_json(), return_type=dict)
]
