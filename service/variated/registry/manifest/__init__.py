"""Streams and studies as JSON Lines: a header, each stream and its draws, each study's versions, an end."""

FORMAT = "variated-manifest"
STREAMS_VERSION = 1
"""Written whenever there is no study, and kept to what the first release reads."""
STUDIES_VERSION = 2
