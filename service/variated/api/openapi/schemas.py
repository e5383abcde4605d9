"""Schemas that client generators handle: flat, open, without unions or defaults, every number sized."""

from collections import defaultdict
from typing import Any

from pydantic import TypeAdapter

from variated.distributions import CATALOGUE, Distribution
from variated.formats.queries import distribution_kinds

Schema = dict[str, Any]

_SIZES = {"integer": "int64", "number": "double"}
_WHOLE_BOUNDS = {
    "minimum": ("minimum", 0),
    "exclusiveMinimum": ("minimum", 1),
    "maximum": ("maximum", 0),
    "exclusiveMaximum": ("maximum", -1),
}
# Generated constructors take these, so they stay listed. An empty list stands for an absent one.
_STILL_REQUIRED = {"ArrivalsRecipe": ["times", "rates"]}
_DISTRIBUTION = {"$ref": "#/components/schemas/Distribution"}


def flat_models(written: Schema) -> Schema:
    # FastAPI's own kind of error is never sent.
    names = [name for name in written if not name.endswith("ValidationError")]
    models = {name: written[name] for name in names if "properties" in written[name]}
    return {name: _model(model) for name, model in models.items()} | {"Distribution": _distribution()}


def flat(schema: Schema, bounded: bool = True) -> Schema:
    """The type alone, and the bounds of a whole number. Of a union, the first kind stands for all."""
    if choices := schema.get("anyOf") or schema.get("allOf"):
        return flat(next(choice for choice in choices if choice.get("type") != "null"), bounded)
    if "$ref" in schema:
        return {"$ref": schema["$ref"]}
    if "type" not in schema:
        return {}
    kind = schema["type"]
    result = {"type": kind}
    if size := _SIZES.get(kind, schema.get("format")):
        result["format"] = size
    if kind == "array":
        result["items"] = flat(schema["items"], bounded=False)
    if kind == "object":
        values = schema.get("additionalProperties", True)
        result["additionalProperties"] = flat(values, bounded=False) if isinstance(values, dict) else True
    if kind == "integer" and bounded:
        result |= {end: int(schema[key]) + by for key, (end, by) in _WHOLE_BOUNDS.items() if key in schema}
    return result


def meaning(description: str | None, default: Any) -> str:
    """A field's description. Its default is told in words, because generated clients would send it."""
    text = f"{description.rstrip('.')}." if description else ""
    if not isinstance(default, str | int | float) or default == "":
        return text
    return f"{text} If absent, `{str(default).lower()}`."


def _model(written: Schema) -> Schema:
    required = _STILL_REQUIRED.get(written["title"]) or written.get("required", [])
    summary = (written.get("description") or written["title"]).partition("\n\n")[0]
    properties = {}
    for field, schema in sorted(written["properties"].items(), key=lambda entry: entry[0] not in required):
        properties[field] = _described(
            flat(schema), meaning(schema.get("description"), schema.get("default"))
        )
    return {
        "type": "object",
        "description": " ".join(summary.split()),
        **({"required": required} if required else {}),
        "properties": properties,
        # Generated clients then accept a later release's fields. In a request they would send strays.
        **({} if written.get("additionalProperties") is False else {"additionalProperties": True}),
    }


def _described(schema: Schema, description: str) -> Schema:
    # OpenAPI 3.0 ignores whatever stands beside a reference.
    return schema | {"description": description} if description and "$ref" not in schema else schema


def _distribution() -> Schema:
    """The parameters of all distributions as one object."""
    properties = {}
    for field, kind in sorted(distribution_kinds().items(), key=lambda entry: (entry[0] != "name", entry[0])):
        schema = _DISTRIBUTION if kind.item is Distribution else flat(TypeAdapter(kind.item).json_schema())
        for _ in range(kind.depth):
            schema = {"type": "array", "items": schema}
        properties[field] = _described(schema, _parameter_meaning(field))
    return {
        "type": "object",
        "description": "A distribution: its `name` and its parameters, with optional modifiers. "
        f"GET /v1/distributions defines each of {', '.join(CATALOGUE)}.",
        "required": ["name"],
        "properties": properties,
    }


def _parameter_meaning(field: str) -> str:
    if shared := Distribution.model_fields.get(field):
        return meaning(shared.description, shared.default)
    users = defaultdict(list)
    for name, model in CATALOGUE.items():
        if declared := model.model_fields.get(field):
            users[meaning(declared.description, declared.default)].append(name)
    return " ".join(f"{', '.join(names)}: {text}" for text, names in users.items())
