"""FastAPI's OpenAPI document, flattened for client generators, and what endpoints declare for it."""

from collections.abc import Mapping
from typing import Any

from variated.api.problems import Problem

Responses = dict[int | str, dict[str, Any]]


def example(request: Any) -> dict[str, Any]:
    """For `openapi_extra`: a body, or the fields of a query. The tests send it."""
    return {"x-example": request}


def errors(*statuses: int) -> Responses:
    """For `responses`: errors beyond the 400, 401, 413, 422 and 503 that any endpoint can give."""
    return {status: {"model": Problem} for status in statuses}


def header(name: str, description: str, kind: type[int | str] = str) -> dict[str, Any]:
    return {name: {"description": description, "schema": {"type": "integer" if kind is int else "string"}}}


def success(headers: Mapping[str, Any]) -> Responses:
    """For `responses`: the headers of a 200. Pages of other origins can read only those declared."""
    return {200: {"headers": dict(headers)}}
