"""The OpenAPI document, derived from the routes and their models."""
