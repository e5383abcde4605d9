"""The methods by name. Each gives a sampler for the laws it serves, and None for the others."""

from collections.abc import Callable

from variated.distributions import Resolved
from variated.distributions.model import Constant
from variated.errors import InvalidInput
from variated.methods.composition import composition
from variated.methods.convolution import convolution
from variated.methods.finite import MOST_OUTCOMES, lookup_table
from variated.methods.inversion import inversion, redraw
from variated.methods.modifiers import check_reach, finished
from variated.methods.normal import box_muller, power_approximation, without_first
from variated.methods.poisson import arrivals, normal_approximation, product
from variated.methods.proposal import Rejection
from variated.methods.rejection import rejection
from variated.methods.rvgs import rvgs
from variated.methods.sampler import Sampler, Settings

_METHODS: dict[str, Callable[[Resolved], Sampler | None]] = {
    "inversion": inversion,
    "convolution": convolution,
    "composition": composition,
    "box_muller": box_muller,
    "arrivals": arrivals,
    "product": product,
    "rejection": rejection,
    "redraw": redraw,
    "rvgs": rvgs,
    "lookup_table": lookup_table,
    "normal_approximation": normal_approximation,
    "power_approximation": power_approximation,
}
METHOD_NAMES = tuple(_METHODS)

_NO_SETTINGS = Settings()
_SETTING_OWNERS = {
    "proposal": "rejection",
    "bound": "rejection",
    "cells": "lookup_table",
    "skip": "box_muller",
}
_HINTS = {
    "rejection": " Any distribution can use rejection if the recipe has a proposal and a bound.",
    "redraw": " redraw needs a truncation.",
    "lookup_table": f" lookup_table needs a discrete distribution with at most {MOST_OUTCOMES:,} outcomes.",
}


def methods_of(resolved: Resolved) -> dict[str, Sampler]:
    """Every method that serves a law without further settings. Nothing slow is set up."""
    built = {name: method(resolved) for name, method in _METHODS.items()}
    return {name: finished(sampler, resolved) for name, sampler in built.items() if sampler is not None}


def sampler_for(
    resolved: Resolved, method: str, settings: Settings, by_proposal: type[Rejection] = Rejection
) -> Sampler:
    """A sampler whose set-up has succeeded and whose variates are all finite."""
    if settings != _NO_SETTINGS:
        _check_settings(method, settings)
    sampler: Sampler | None
    if isinstance(resolved.spec, Constant):
        # Whatever the method, so that a sweep can pass through sd = 0.
        sampler = inversion(resolved)
    elif settings.proposal is not None:
        sampler = by_proposal(resolved, settings.proposal).sampler(settings.bound)
    elif settings.cells is not None:
        sampler = lookup_table(resolved, settings.cells)
    else:
        sampler = _METHODS[method](resolved)
    if sampler is None:
        raise InvalidInput(
            f"{method} does not serve this {resolved.spec.name} distribution. "
            f"Its methods are {', '.join(methods_of(resolved))}.{_HINTS.get(method, '')}",
            "/method",
        )
    sampler.start()
    check_reach(sampler, resolved)
    sampler = finished(sampler, resolved)
    return without_first(sampler.varying()) if settings.skip and not sampler.synchronized else sampler


def _check_settings(method: str, settings: Settings) -> None:
    for name, value in zip(settings._fields, settings, strict=True):
        if value is not None and method != (owner := _SETTING_OWNERS[name]):
            problem = f"{name} is a setting of {owner}, not of {method}. Set method to {owner}, or drop it."
            raise InvalidInput(problem, f"/{name}")
    if settings.bound is not None and settings.proposal is None:
        raise InvalidInput("bound belongs to a proposal. Add the proposal, or drop bound.", "/bound")
