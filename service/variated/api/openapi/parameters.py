"""The query parameters of a `FromQuery` model."""

from collections.abc import Iterator, Mapping
from typing import Any

import orjson
from pydantic import BaseModel

from variated.api.openapi.schemas import Schema, flat, meaning
from variated.fields import field_kinds
from variated.formats.queries import is_json

# A generated Java method takes its parameters by position, so one more would break every caller.
# Beside a distribution only these are listed, in this order, and any other field goes in `parameters`.
_BESIDE_A_DISTRIBUTION = (
    *("at", "seed", "count", "stream", "stream_name", "generator", "substream", "offset", "state", "lcg"),
    *("proposal", "bound", "cells", "antithetic", "revision", "method"),
)


def query_parameters(model: type[BaseModel], example: Mapping[str, Any]) -> Iterator[Schema]:
    kinds = field_kinds(model)
    properties = model.model_json_schema()["properties"]
    # `SkipJsonSchema` keeps a new field out of a released operation's signature.
    fields = [field for field in kinds if field in properties]
    fields.sort(key=lambda field: not kinds[field].required)
    if "distribution" in kinds:
        unlisted = [field for field in fields if field not in ("distribution", *_BESIDE_A_DISTRIBUTION)]
        yield from _distribution(example["distribution"], unlisted)
        fields = [field for field in _BESIDE_A_DISTRIBUTION if field in kinds]
    for field in fields:
        kind, schema = kinds[field], properties[field]
        description = meaning(schema.get("description"), schema.get("default"))
        entry = {"name": field, "in": "query", "description": description, "required": kind.required}
        if is_json(kind):
            entry |= {"description": f"{description} Written as JSON.", "schema": {"type": "string"}}
        else:
            entry |= {"schema": flat(schema)} | ({"style": "form", "explode": False} if kind.depth else {})
        if field in example:
            entry["example"] = orjson.dumps(example[field]).decode() if is_json(kind) else example[field]
        yield entry


def _distribution(example: Mapping[str, Any], unlisted: list[str]) -> Iterator[Schema]:
    """The name, and one free-form object for the rest, so that a new one changes no client's signature."""
    yield {
        "name": "distribution",
        "in": "query",
        "description": "The distribution's name. GET /v1/distributions lists them.",
        "required": True,
        "schema": {"type": "string"},
        "example": example["name"],
    }
    yield {
        "name": "parameters",
        "in": "query",
        "description": "The distribution's parameters and modifiers, each sent as a query field of its own, "
        "as in `mean=2&upper=10`. Lists are comma-separated; `components` and matrices are JSON."
        + "".join(f" `{field}` goes here too." for field in unlisted),
        "required": False,
        "style": "form",
        "explode": True,
        # With a typed map here, generated Java clients send it as one field.
        "schema": {"type": "object", "additionalProperties": True},
        "example": {field: value for field, value in example.items() if field != "name"},
    }
