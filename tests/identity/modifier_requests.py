"""Rounding, clamps, point masses, and the corrections of revision 2."""

_NORMAL = {"name": "normal", "mean": 8, "sd": 4}
_EXPONENTIAL = {"name": "exponential", "mean": 2}
_POISSON = {"name": "poisson", "mean": 2}
_TIED = {"name": "empirical", "data": [0, 3, 3, 3, 4]}


def _mixture(*components, **fields):
    return {"name": "mixture", "components": list(components), **fields}


_DISTRIBUTIONS = [
    *(
        _NORMAL | {"round": way, "round_to": step}
        for way in ("nearest", "down", "up")
        for step in (1, 0.1, 1 / 3)
    ),
    _NORMAL | {"shift": 0.3, "lower": 0, "round": "up", "clamp_lower": 2.5, "clamp_upper": 8},
    _POISSON | {"shift": 0.14, "round": "up", "round_to": 0.01},
    _POISSON | {"shift": 0.14, "upper": 1.14},
    _mixture({"name": "deterministic", "value": 0}, _NORMAL, weights=[7, 3]),
    _mixture(_POISSON, _EXPONENTIAL | {"clamp_upper": 3}, _NORMAL | {"round": "down"}, shift=0.5, upper=9),
    _mixture(_NORMAL | {"round": "nearest", "round_to": 0.5}, _POISSON),
    _mixture(_TIED, _EXPONENTIAL),
    _mixture(_NORMAL, _NORMAL | {"mean": 1e6}, upper=100),
    {"name": "density", "pdf": "x^537*(1-x)^537", "min": 0, "max": 1},
    {"name": "density", "pdf": "exp(-1/x)/x^2+(1-cos(x))/x^2+sqrt(x^5)*log(2+x)", "min": 0, "max": 3},
]


def requests():
    recipes = [{"distribution": distribution} for distribution in _DISTRIBUTIONS]
    proposal = _mixture({"name": "discrete", "values": [1, 3]}, {"name": "uniform", "max": 4})
    recipes.append({"distribution": _TIED, "method": "rejection", "proposal": proposal, "bound": 3})
    recipes.append({"distribution": _EXPONENTIAL | {"upper": 9, "round": "up"}, "method": "rejection"})
    rounded = _NORMAL | {"round": "nearest", "round_to": 0.5, "clamp_lower": 0, "clamp_upper": 12}
    recipes += [{"distribution": rounded, "method": method} for method in ("lookup_table", "box_muller")]
    for recipe in recipes:
        yield "variates", {"count": 5000, "seed": 2024} | recipe
