"""Scalar functions that kernels in other files inline. Editing one renews the whole kernel cache."""
