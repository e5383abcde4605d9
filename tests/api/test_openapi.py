import json
import re

import pytest
from openapi_spec_validator import validate

from tests.support.schema import DOCUMENT, check_reply, check_value
from variated.distributions import CATALOGUE
from variated.fields import field_kinds

OPERATIONS = [
    pytest.param(method, path, operation, id=operation["operationId"])
    for path, methods in DOCUMENT["paths"].items()
    for method, operation in methods.items()
]


@pytest.fixture(scope="module")
def document(http):
    return http.get("/openapi.json").json()


def objects_in(node):
    if isinstance(node, dict):
        yield node
    for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else ():
        yield from objects_in(child)


def test_the_committed_document_is_the_served_one(document):
    assert document == DOCUMENT, "run scripts/openapi"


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
        assert all(node.get("properties", {}).values()), "a field has no type"
        if "content" in node:
            assert len(node["content"]) == 1


def test_the_flat_distribution_fits_every_law(document):
    properties = document["components"]["schemas"]["Distribution"]["properties"]
    for name, law in CATALOGUE.items():
        for field, kind in field_kinds(law).items():
            assert json.dumps(properties[field]).count('"items"') == kind.depth, (name, field)


@pytest.fixture
def drawn_stream(http):
    """A stream with one draw, for the examples that need one."""
    name = "schema-example"
    definition = DOCUMENT["paths"]["/v1/streams/{name}"]["put"]["requestBody"]["content"]["application/json"]
    http.put(f"/v1/streams/{name}", json=definition["example"]).raise_for_status()
    http.post(f"/v1/streams/{name}/variates", json={"distribution": {"name": "normal"}}).raise_for_status()
    yield name
    http.delete(f"/v1/streams/{name}")


@pytest.mark.parametrize(("method", "path", "operation"), OPERATIONS)
def test_each_example_works_and_its_reply_fits_the_schema(http, drawn_stream, method, path, operation):
    if path.startswith("/v1/studies/"):
        study = DOCUMENT["paths"]["/v1/studies/{name}"]["put"]["requestBody"]["content"]["application/json"]
        http.put(f"/v1/studies/{drawn_stream}", json=study["example"]).raise_for_status()
    query = {}
    for parameter in operation.get("parameters", []):
        example = parameter.get("example", {}) if parameter["in"] == "query" else {}
        query |= example if isinstance(example, dict) else {parameter["name"]: example}
    bodies = operation.get("requestBody", {}).get("content", {})
    if "application/x-ndjson" in bodies:
        body = {"content": http.get("/v1/manifest", params={"prefix": drawn_stream}).content}
    elif "application/octet-stream" in bodies:
        body = {"content": b"minutes\n1.5\n2\n"}
    else:
        body = {"json": bodies.get("application/json", {}).get("example")}
    reply = http.request(
        method, path.format(name=drawn_stream, draw=1, input="treatment"), params=query, **body
    )
    assert reply.is_success, reply.text
    check_reply(operation, reply)
    declared = operation["responses"][str(reply.status_code)]["headers"]
    assert {name for name in declared if name not in reply.headers} <= {"Variated-Warning"}


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("/v1/describe?distribution=poisson&mean=9&lower=2&upper_tail=0.1", "Description"),
        ("/v1/pdf?distribution=normal&clamp_lower=0&at=0,1", "FunctionValues"),
        ("/v1/describe?distribution=normal&clamp_lower=0", "Description"),
        ("/v1/variates?distribution=categorical&labels=a,b", "Variates"),
        ("/v1/variates?distribution=binomial&p=0.02&varying.n=990,45,0", "Variates"),
        ("/v1/idf?distribution=normal&at=0,1", "FunctionValues"),
        ("/v1/variates?distribution=bernoulli&p=0.5&method=lookup_table", "Variates"),
        ("/v1/variates?distribution=normal&sd=-1", "Problem"),
    ],
)
def test_optional_fields_fit_the_schema(http, path, name):
    check_value({"$ref": f"#/components/schemas/{name}"}, http.get(path).json())


def test_the_docs_page_needs_only_this_server(http):
    links = re.findall(r'(?:src|href)="([^"]*)"', http.get("/docs").text)
    assert len(links) == 3
    for link in links:
        assert link.startswith("docs/assets/") and http.get(f"/{link}").status_code == 200
