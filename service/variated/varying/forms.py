"""Finds the form of a model whose fields hold columns, however its parameters were stated."""

from collections.abc import Collection
from itertools import pairwise
from typing import Any

import numpy as np

from variated.distributions import Distribution, resolve
from variated.distributions.decimal_sums import rounding_error
from variated.distributions.mean_and_sd import MeanAndSd
from variated.distributions.model import MODIFIERS
from variated.fields import field_bounds
from variated.kernels.arrays import floats
from variated.kernels.portable import exp
from variated.laws.law import EXTREME_UNIFORMS
from variated.varying.columns import Column, Mask, within
from variated.varying.families import FAMILIES
from variated.varying.form import Form
from variated.varying.standard import Shared
from variated.varying.steps import Affine

# In every distribution that has them, these two move and stretch it.
_UNITS = {"location": 0.0, "scale": 1.0}
_RISING = ("min", "mode_min", "mode", "mean", "mode_max", "max")


def form_of(spec: Distribution, d: Distribution, varied: Collection[str], size: int) -> Form | None:
    """`d` is `spec` with the columns in its fields. None means that every entry needs a set-up."""
    if set(varied) <= set(MODIFIERS):
        return Form(_unmodified(spec))
    serves = _in_order(d)
    if isinstance(d, MeanAndSd) and d.sd is not None:
        mean, sd = (np.full(size, column) for column in (d.mean, d.sd))
        usual = d.from_mean_and_sd(mean, sd)
        if any(column.ndim > 1 for column in usual.values()):
            return None
        for field, column in usual.items():
            serves = serves & within(column, field_bounds(type(d), field))
        if d.variations:
            serves = serves & within(sd / mean, {"ge": d.variations[0], "le": d.variations[1]})
        d, varied = d.model_copy(update={"mean": None, "sd": None, **usual}), usual
    form = FAMILIES[d.name](d) if d.name in FAMILIES else _in_other_units(spec, d, varied)
    if form is not None:
        form.serves = form.serves & serves
    return form


def constants_of(d: Any) -> tuple[Mask, Column]:
    """The entries that have no spread, and their values: `Distribution.constant` for columns."""
    if d.name == "deterministic":
        return True, d.value
    if getattr(d, "sd", None) is not None:
        return (d.sd == 0.0) & _in_order(d), d.mean
    if d.name == "lognormal":
        return d.sigma == 0.0, d.median if d.mu is None else exp(d.mu)
    if d.name in ("folded_normal", "rice"):
        return d.sigma == 0.0, abs(d.nu if d.name == "rice" else d.mu)
    if d.name in FAMILIES and hasattr(d, "min"):
        return (d.min == d.max) & _in_order(d), d.min
    return False, np.nan


def _in_order(d: Distribution) -> Mask:
    given = [column for field in _RISING if (column := getattr(d, field, None)) is not None]
    ordered: Mask = True
    for lesser, greater in pairwise(given):
        ordered = ordered & (lesser <= greater)
    return ordered


def _unmodified(spec: Distribution, **parameters: float | None) -> Shared:
    resolved = resolve(spec.model_copy(update=dict.fromkeys(MODIFIERS) | parameters))
    return Shared(resolved.base, rounding_error(resolved.base, resolved.shift_paths))


def _in_other_units(spec: Distribution, d: Distribution, varied: Collection[str]) -> Form | None:
    if not set(varied) <= {*_UNITS, *MODIFIERS}:
        return None
    units = {field: unit for field, unit in _UNITS.items() if hasattr(d, field)}
    standard = _unmodified(spec, **units, **({"mean": None, "sd": None} if isinstance(d, MeanAndSd) else {}))
    location, scale = (getattr(d, field, unit) for field, unit in _UNITS.items())
    # A value that underflows in the standard units need not in the entry's own.
    underflows = abs(standard.law.idf(floats(EXTREME_UNIFORMS))).min() < 1e-290
    return Form(standard, Affine(location, scale), serves=not underflows)
