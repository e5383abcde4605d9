"""What generated clients are built from must stay as it was released, or programs stop compiling.

released_interface.txt is `digest` of the first release's document. Add a later release's lines; change none.
"""

from pathlib import Path

import pytest

RELEASED = Path(__file__).with_name("released_interface.txt").read_text().splitlines()


def type_of(schema):
    if "items" in schema:
        return f"[{type_of(schema['items'])}]"
    return schema.get("$ref", "").rpartition("/")[2] or schema.get("format", schema["type"])


def content_of(message):
    return " ".join(
        f"{kind}:{type_of(entry['schema'])}" for kind, entry in message.get("content", {}).items()
    )


def digest(document):
    """A line for each thing that may not change. Additions that break nothing make lines of their own."""
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            # Java takes all of an operation's parameters by position.
            parameters = " ".join(
                f"{each['name']}{'?' * (not each['required'])}:{type_of(each['schema'])}"
                for each in operation.get("parameters", [])
            )
            body, result = content_of(operation.get("requestBody", {})), operation["responses"].get("200", {})
            name = f"{operation['tags'][0]}.{operation['operationId']}"
            yield f"{name} {method} {path} ({parameters}) ({body}) -> ({content_of(result)})"
    for name, schema in document["components"]["schemas"].items():
        # So does a Go constructor take the required fields.
        required = [field for field in schema["properties"] if field in schema.get("required", ())]
        yield f"{name}({' '.join(required)})"
        yield from (f"{name}.{field}:{type_of(each)}" for field, each in schema["properties"].items())


@pytest.fixture(scope="module")
def document(http):
    return http.get("/openapi.json").json()


def test_nothing_released_has_changed(document):
    assert len(RELEASED) > 300
    assert sorted(set(RELEASED) - set(digest(document))) == []


def test_no_two_models_share_a_name(document):
    """FastAPI would rename both after their modules."""
    assert [name for name in document["components"]["schemas"] if not name.isalnum()] == []
