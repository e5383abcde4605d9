"""The HTTP layer: routes, formats, errors and limits."""
