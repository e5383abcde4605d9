"""Discrete distributions, one a file."""
