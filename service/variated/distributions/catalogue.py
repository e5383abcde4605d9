"""Finds every distribution, so that adding one is adding a file."""

import importlib
import inspect
import pkgutil
from typing import Any

from variated.distributions import continuous, discrete, mixture
from variated.distributions.model import Distribution
from variated.distributions.names import CATALOGUE, register
from variated.fields import field_bounds, field_kinds

_TYPE_NAMES = {int: "integer", float: "number", str: "string"}
_BOUND_NAMES = {"ge": "minimum", "gt": "exclusive_minimum", "le": "maximum", "lt": "exclusive_maximum"}


def _register_all() -> None:
    modules = [mixture]
    for package in (discrete, continuous):
        for found in pkgutil.iter_modules(package.__path__):
            modules.append(importlib.import_module(f"{package.__name__}.{found.name}"))
    for module in sorted(modules, key=lambda module: module.__name__.rpartition(".")[2]):
        for _, member in inspect.getmembers(module, inspect.isclass):
            own = member.__module__ == module.__name__
            if own and issubclass(member, Distribution) and not inspect.isabstract(member):
                register(module.__name__.rpartition(".")[2], member)


def parameter_listing(model: type[Distribution], name: str) -> dict[str, Any]:
    field, kind = model.model_fields[name], field_kinds(model)[name]
    entry = {
        "name": name,
        "type": _TYPE_NAMES.get(kind.item, "distribution"),
        "depth": kind.depth,
        "required": kind.required,
        "description": field.description,
    }
    if not kind.required and field.default is not None:
        entry["default"] = field.default
    return entry | {_BOUND_NAMES[key]: bound for key, bound in field_bounds(model, name).items()}


def listing() -> list[dict[str, Any]]:
    """Every distribution, as `/v1/distributions` shows it."""
    return [
        {
            "name": name,
            "aliases": list(model.aliases),
            "discrete": model.__module__.startswith(discrete.__name__),
            "description": inspect.getdoc(model),
            "parameters": [parameter_listing(model, parameter) for parameter in model.parameters()],
            "alternatives": [list(group) for group in model.alternatives],
            "example": {"name": name, **model.example},
        }
        for name, model in CATALOGUE.items()
    ]


_register_all()
