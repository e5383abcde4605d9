"""Continuous distributions, one a file."""
