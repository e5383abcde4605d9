"""Work that libraries put off until first use, done at start so that no request pays for it."""

from fastapi import FastAPI
from fastapi.routing import iter_route_contexts

from variated.distributions import CATALOGUE
from variated.fields import Model, field_kinds, parse
from variated.sampling import Recipe, plan


def warm_up(app: FastAPI) -> None:
    _build(Model)
    # FastAPI prepares the routes of an included router when they are first looked at.
    list(iter_route_contexts(app.routes))
    # One distribution for each way of inverting: a formula, a table of masses, and polynomials.
    for name in ("exponential", "poisson", "gamma"):
        recipe = parse(Recipe, {"distribution": {"name": name, **CATALOGUE[name].example}, "seed": 1})
        list(plan(recipe).blocks())


def _build(model: type[Model]) -> None:
    model.model_rebuild()
    field_kinds(model)
    for subclass in model.__subclasses__():
        _build(subclass)
