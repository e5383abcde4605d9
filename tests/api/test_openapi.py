import json
import re
from pathlib import Path

import pytest
from openapi_schema_validator import OAS30Validator
from openapi_spec_validator import validate

from variated.distributions import CATALOGUE
from variated.fields import field_kinds

COMMITTED = json.loads((Path(__file__).parents[2] / "openapi/openapi.json").read_text(encoding="utf-8"))
STATELESS = [
    pytest.param(method, path, operation, id=operation["operationId"])
    for path, methods in COMMITTED["paths"].items()
    for method, operation in methods.items()
    if not path.startswith(("/v1/streams", "/v1/manifest"))
]


@pytest.fixture(scope="module")
def document(http):
    return http.get("/openapi.json").json()


def objects_in(node):
    if isinstance(node, dict):
        yield node
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from objects_in(child)


def check_against(document, schema, value):
    """Stricter than the published schemas: a field that they lack is a fault."""
    named = document["components"]["schemas"]
    closed = {name: each | {"additionalProperties": False} for name, each in named.items()}
    OAS30Validator(schema | {"components": {"schemas": closed}}).validate(value)


def test_the_committed_document_is_the_served_one(document):
    assert document == COMMITTED, "run scripts/openapi"


def test_it_is_valid_openapi(document):
    validate(document)


def test_it_holds_nothing_that_client_generators_trip_on(document):
    for node in objects_in(document):
        assert not node.keys() & {"oneOf", "anyOf", "allOf", "prefixItems", "nullable", "enum"}
        if isinstance(node.get("type"), str):
            assert "default" not in node
            assert node.get("format") == {"number": "double", "integer": "int64"}.get(
                node["type"], node.get("format")
            )
        if "content" in node:
            assert len(node["content"]) == 1


def test_the_flat_distribution_fits_every_law(document):
    properties = document["components"]["schemas"]["Distribution"]["properties"]
    for name, law in CATALOGUE.items():
        for field, kind in field_kinds(law).items():
            assert json.dumps(properties[field]).count('"items"') == kind.depth, (name, field)


@pytest.mark.parametrize(("method", "path", "operation"), STATELESS)
def test_each_example_works_and_its_reply_fits_the_schema(http, document, method, path, operation):
    query = {}
    for parameter in operation.get("parameters", []):
        example = parameter.get("example", {})
        query |= example if isinstance(example, dict) else {parameter["name"]: example}
    body = operation.get("requestBody", {}).get("content", {}).get("application/json", {})
    reply = http.request(method, path, params=query, json=body.get("example"))
    assert reply.status_code == 200, reply.text
    success = operation["responses"]["200"]
    [(media_type, content)] = success["content"].items()
    assert reply.headers["Content-Type"].partition(";")[0] == media_type
    assert {name for name in success["headers"] if name not in reply.headers} <= {"Variated-Warning"}
    if media_type == "application/json":
        check_against(document, content["schema"], reply.json())


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/v1/describe?distribution=poisson&mean=9&lower=2&upper_tail=0.1", "Description"),
        ("/v1/idf?distribution=normal&at=0,1", "FunctionValues"),
        ("/v1/variates?distribution=bernoulli&p=0.5&method=lookup_table", "Variates"),
        ("/v1/variates?distribution=normal&sd=-1", "Problem"),
    ],
)
def test_optional_fields_fit_the_schema(http, document, path, name):
    check_against(document, {"$ref": f"#/components/schemas/{name}"}, http.get(path).json())


def test_the_docs_page_needs_only_this_server(http):
    links = re.findall(r'(?:src|href)="([^"]*)"', http.get("/docs").text)
    assert len(links) == 3
    for link in links:
        assert link.startswith("/docs/assets/") and http.get(link).status_code == 200
