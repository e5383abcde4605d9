"""Reproducible random variates and distribution functions over HTTP."""
