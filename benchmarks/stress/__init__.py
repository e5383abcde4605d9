"""Limits, overload and a soak, tried on a private server. `scripts/stress` runs them."""
