"""Other tools' words for our parameters. One word means different things in different distributions."""

from collections.abc import Collection

from variated.hints import Synonyms, synonyms

_EVERYWHERE = {
    "std stdev stddev standard_deviation": "sd",
    "average avg": "mean",
    "loc": "location",
    "low minimum lower_bound": "min lower",
    "high maximum upper_bound": "max upper",
    "dof nu degrees_of_freedom": "df",
    "prob probability": "p p_success weights",
    "p probs probabilities": "weights",
    "size trials": "n",
    "categories names levels": "labels",
}
_WITHIN = {
    "normal": {"mu loc location": "mean", "sigma scale": "sd"},
    "lognormal": {"meanlog": "mu", "sdlog": "sigma"},
    "exponential": {"lambda lam lambd": "rate", "scale mu": "mean"},
    "poisson": {"lambda lam mu rate": "mean"},
    "gamma": {"alpha a k": "shape", "theta": "scale", "lambda": "rate"},
    "erlang": {"shape n stages": "k", "lambda": "rate"},
    "weibull": {"k": "shape", "lambda eta": "scale"},
    "beta beta_prime beta_binomial kumaraswamy": {"a shape1": "alpha", "b shape2": "beta"},
    "uniform loguniform equilikely": {"a": "min", "b": "max"},
    "triangular": {"left": "min", "right": "max"},
    "cauchy gev generalized_pareto gumbel laplace logistic": {"mu": "location", "sigma": "scale"},
    "von_mises": {"mu": "location"},
    "rayleigh": {"sigma": "scale"},
    "pareto": {"alpha": "shape", "xm": "scale"},
    "inverse_gaussian": {"lambda": "shape", "mu": "mean"},
    "negative_binomial": {"mu": "mean", "r": "n"},
    "noncentral_chi_square": {"lambda nc ncp nonc": "noncentrality"},
    "skellam": {"mu1": "mean1", "mu2": "mean2"},
}


def parameter_synonyms(distribution: str) -> Synonyms:
    words = dict(_EVERYWHERE)
    for names, own in _WITHIN.items():
        if distribution in names.split():
            words |= own
    return synonyms(words)


def parameter_advice(field: str, parameters: Collection[str]) -> str:
    """For a word that no one parameter can simply replace. It has a leading space, or is empty."""
    field = field.lower()
    if field in ("var", "variance") and "sd" in parameters:
        return " Give sd, the square root of the variance."
    if field == "cv" and "sd" in parameters:
        return " Give sd, which is cv times the mean."
    if field in ("min", "max") and field not in parameters:
        bound = "lower" if field == "min" else "upper"
        return f" To truncate, give {bound}. To move values beyond it onto the bound, give clamp_{bound}."
    return ""
