"""Holding replies to the OpenAPI document."""

import json
from pathlib import Path

from openapi_schema_validator import OAS30Validator

DOCUMENT = json.loads((Path(__file__).parents[2] / "openapi/openapi.json").read_text(encoding="utf-8"))
# Stricter than the published schemas: a field that they lack is a fault.
_CLOSED = {
    name: schema | {"additionalProperties": False}
    for name, schema in DOCUMENT["components"]["schemas"].items()
}


def check_value(schema, value):
    OAS30Validator(schema | {"components": {"schemas": _CLOSED}}).validate(value)


def check_reply(operation, reply):
    """The status, media type and body are among those that the operation declares."""
    assert str(reply.status_code) in operation["responses"], reply.text[:300]
    response = operation["responses"][str(reply.status_code)]
    if "$ref" in response:
        response = DOCUMENT["components"]["responses"][response["$ref"].rpartition("/")[2]]
    if "content" not in response:
        assert not reply.content
        return
    [(media_type, content)] = response["content"].items()
    assert reply.headers["Content-Type"].partition(";")[0] == media_type
    if "$ref" in content["schema"]:
        check_value(content["schema"], reply.json())
