"""Variates that each have their own parameters, by inversion without a table where that can be done."""

from variated.varying.draw import draw_entries, set_up
from variated.varying.few import FewCounts
from variated.varying.inverses import binomial_idf, gamma_idf, log_gamma_idf
from variated.varying.request import Varying, advise_on_lists, read_varying

__all__ = [
    "FewCounts",
    "Varying",
    "advise_on_lists",
    "binomial_idf",
    "draw_entries",
    "gamma_idf",
    "log_gamma_idf",
    "read_varying",
    "set_up",
]
