"""An operation's path, header and query parameters."""

from collections.abc import Iterator, Mapping
from typing import Any

import orjson
from pydantic import BaseModel

from variated.api.openapi.schemas import Schema, Schemas, kinds_of, meaning
from variated.api.routing import Operation
from variated.distributions import Distribution
from variated.formats.queries import is_json


def parameters(operation: Operation, schemas: Schemas) -> Iterator[Schema]:
    contract = operation.contract
    for parameter in contract.parameters:
        in_path = f"{{{parameter.name}}}" in operation.path
        yield {
            "name": parameter.name,
            "in": "path" if in_path else "header",
            "description": parameter.description,
            "required": in_path,
            "schema": schemas.of(parameter.type),
            **_example(parameter.example),
        }
    if contract.query is not None:
        yield from _query(contract.query, contract.example or {}, schemas)


def _query(model: type[BaseModel], example: Mapping[str, Any], schemas: Schemas) -> Iterator[Schema]:
    # On the docs page, the fields that most people fill in come first.
    for field, kind in sorted(kinds_of(model).items(), key=lambda entry: entry[0] not in example):
        if field == "distribution":
            yield from _law(example[field])
            continue
        entry = {
            "name": field,
            "in": "query",
            "description": meaning(model, field),
            "required": kind.required,
        }
        if is_json(kind):
            value = orjson.dumps(example[field]).decode() if field in example else None
            entry |= {"description": f"{entry['description']} Written as JSON.", "schema": schemas.of(str)}
            yield entry | _example(value)
        else:
            commas = {"style": "form", "explode": False} if kind.depth else {}
            yield entry | {"schema": schemas.of_field(model, field)} | commas | _example(example.get(field))


def _law(example: Mapping[str, Any]) -> Iterator[Schema]:
    """The name, and one free-form object for the rest, so that a new law changes no client's signature."""
    yield {
        "name": "distribution",
        "in": "query",
        "description": meaning(Distribution, "name") + " GET /v1/distributions lists them.",
        "required": True,
        "schema": {"type": "string"},
        "example": example["name"],
    }
    yield {
        "name": "parameters",
        "in": "query",
        "description": "The law's parameters, shift and truncation, each sent as a query field of its own, "
        "as in `mean=2&upper=10`. Lists are comma-separated; `components` and matrices are JSON.",
        "required": False,
        "style": "form",
        "explode": True,
        # With a typed map here, generated Java clients send it as one field.
        "schema": {"type": "object", "additionalProperties": True},
        "example": {field: value for field, value in example.items() if field != "name"},
    }


def _example(value: Any) -> Schema:
    return {} if value is None else {"example": value}
