"""Schemas that client generators handle: flat, open, without unions or defaults, every number sized."""

import inspect
from collections import defaultdict
from datetime import datetime
from typing import Any

from pydantic import BaseModel

from variated.distributions import CATALOGUE, Distribution
from variated.fields import Kind, Model, field_bounds, field_kinds
from variated.formats.queries import distribution_kinds

Schema = dict[str, Any]

_SCALARS: dict[type, Schema] = {
    bool: {"type": "boolean"},
    int: {"type": "integer", "format": "int64"},
    float: {"type": "number", "format": "double"},
    str: {"type": "string"},
    datetime: {"type": "string", "format": "date-time"},
}


class Schemas:
    """Collects a named schema for each model that is referred to."""

    def __init__(self) -> None:
        self.named: dict[str, Schema] = {}
        self._models: dict[str, type[BaseModel]] = {}

    def of(self, item: type, depth: int = 0) -> Schema:
        if depth:
            return {"type": "array", "items": self.of(item, depth - 1)}
        if not issubclass(item, BaseModel):
            return dict(_SCALARS[item])
        name = item.__name__
        if name not in self._models:
            self._models[name] = item
            self.named[name] = self._object(item)
        if self._models[name] is not item:
            raise TypeError(f"Two models are named {name}")
        return {"$ref": f"#/components/schemas/{name}"}

    def of_field(self, model: type[BaseModel], field: str) -> Schema:
        kind = kinds_of(model)[field]
        schema = self.of(kind.item, kind.depth)
        if model is not Distribution and kind.item is int and not kind.depth:
            schema |= _whole_bounds(field_bounds(model, field))
        return schema

    def _object(self, model: type[BaseModel]) -> Schema:
        properties = {}
        for field in kinds_of(model):
            schema = self.of_field(model, field)
            # OpenAPI 3.0 ignores whatever stands beside a reference.
            properties[field] = (
                schema if "$ref" in schema else schema | {"description": meaning(model, field)}
            )
        required = [field for field, kind in kinds_of(model).items() if kind.required]
        return {
            "type": "object",
            "description": _distribution_summary() if model is Distribution else _first_paragraph(model),
            **({"required": required} if required else {}),
            "properties": properties,
            # Generated clients then accept a later release's fields. In a request they would send strays.
            **({} if issubclass(model, Model) else {"additionalProperties": True}),
        }


def kinds_of(model: type[BaseModel]) -> dict[str, Kind]:
    """A model's fields, the required ones first."""
    kinds = sorted(distribution_kinds().items()) if model is Distribution else field_kinds(model).items()
    return dict(sorted(kinds, key=lambda entry: not entry[1].required))


def meaning(model: type[BaseModel], field: str) -> str:
    """A field's description. Its default is told in words, because generated clients would send it."""
    if field not in model.model_fields:
        return _parameter_meaning(field)
    declared = model.model_fields[field]
    text = (declared.description or field).rstrip(".") + "."
    if (
        declared.is_required()
        or not isinstance(declared.default, str | int | float)
        or declared.default == ""
    ):
        return text
    return f"{text} If absent, `{str(declared.default).lower()}`."


def _parameter_meaning(field: str) -> str:
    users = defaultdict(list)
    for name, law in CATALOGUE.items():
        if field in law.model_fields:
            users[meaning(law, field)].append(name)
    return " ".join(f"{', '.join(names)}: {text}" for text, names in users.items())


def _distribution_summary() -> str:
    return (
        "A law: its `name` and that law's parameters, with optional shift and truncation. "
        f"GET /v1/distributions defines each of {', '.join(CATALOGUE)}."
    )


def _first_paragraph(model: type[BaseModel]) -> str:
    return " ".join((inspect.getdoc(model) or model.__name__).partition("\n\n")[0].split())


def _whole_bounds(bounds: dict[str, float]) -> Schema:
    ends = {"ge": ("minimum", 0), "gt": ("minimum", 1), "le": ("maximum", 0), "lt": ("maximum", -1)}
    return {ends[key][0]: int(bound) + ends[key][1] for key, bound in sorted(bounds.items())}
