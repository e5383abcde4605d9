"""Conversions from mean and sd, constants, and the branches of set-up that no example reaches."""

_VARIATIONS = {
    "gamma": (1e-6, 0.55, 30),
    "weibull": (1e-12, 0.01, 0.55, 3, 1e6),
    "loglogistic": (1e-12, 0.55, 1e3),
    "inverse_gamma": (1e-6, 0.55, 30),
    "inverse_gaussian": (1e-6, 0.55, 30),
    "logistic": (0.55,),
    "gumbel": (0.55,),
    "laplace": (0.55,),
    "uniform": (0.55,),
    "negative_binomial": (0.36, 30),
    "hyperexponential": (1, 1.000001, 2.7, 1e4),
}
_OTHERS = [
    {"name": "beta", "mean": 0.3, "sd": 0.11},
    {"name": "beta", "mean": 8.3, "sd": 27, "min": -1, "max": 96},
    {"name": "lognormal", "median": 8.3, "sigma": 0.7},
    {"name": "normal", "mean": 8.3, "sd": 0},
    {"name": "gamma", "mean": 8.3, "sd": 0, "shift": 0.1},
    {"name": "lognormal", "mu": 1.3, "sigma": 0},
    {"name": "pert", "min": 8.3, "mode": 8.3, "max": 8.3},
    {"name": "empirical", "data": [8.3]},
    {"name": "categorical", "labels": ["b", "a", "c", "d"], "weights": [0.1, 0, 0.7, 0.3]},
    {"name": "generalized_gamma", "shape": 0.3, "power": -2.5},
    {"name": "generalized_gamma", "shape": 300, "power": 0.1, "scale": 1e-20},
    {"name": "burr", "shape": 30, "tail": 0.03},
    {"name": "folded_normal"},
    {"name": "folded_normal", "mu": -300},
    {"name": "rice", "nu": 0},
    {"name": "rice", "nu": 7},
    {"name": "rice", "nu": 1, "lower": 90},
    {"name": "noncentral_chi_square", "df": 0.01, "noncentrality": 0.5},
    {"name": "noncentral_chi_square", "df": 1, "noncentrality": 50},
    {"name": "noncentral_chi_square", "df": 300, "noncentrality": 1e9},
    {"name": "noncentral_chi_square", "df": 300, "noncentrality": 3, "upper": 20},
    {"name": "skew_normal", "alpha": 0},
    {"name": "skew_normal", "alpha": 1e4},
    {"name": "skew_normal", "alpha": 3, "upper": -20},
    {"name": "trapezoidal", "min": 0, "mode_min": 0, "mode_max": 1, "max": 4},
    {"name": "trapezoidal", "min": 0, "mode_min": 1, "mode_max": 1, "max": 4},
    {"name": "skellam", "mean1": 0, "mean2": 3},
    {"name": "skellam", "mean1": 25, "mean2": 25},
    {"name": "skellam", "mean1": 1e9, "mean2": 3e9},
]


def requests():
    """(route, body) pairs."""
    converted = [
        {"name": name, "mean": 8.3, "sd": 8.3 * variation}
        for name, variations in _VARIATIONS.items()
        for variation in variations
    ]
    for distribution in converted + _OTHERS:
        yield "variates", {"distribution": distribution, "count": 5000, "seed": 2024}
