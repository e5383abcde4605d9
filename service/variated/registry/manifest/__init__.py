"""Streams with their ledgers as JSON Lines: a header, each stream followed by its draws, and an end line."""

FORMAT = "variated-manifest"
VERSION = 1
