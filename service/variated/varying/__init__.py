"""Variates that each have their own parameters."""

from variated.varying.inverses import binomial_idf, gamma_idf, log_gamma_idf

__all__ = ["binomial_idf", "gamma_idf", "log_gamma_idf"]
