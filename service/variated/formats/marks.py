"""The names of delimiters and decimal marks, for files that are read and files that are written."""

MARK_NAMES = {",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe", " ": "space", ".": "point"}
_MARKS = {name: mark for mark, name in MARK_NAMES.items()} | {"\\t": "\t", "dot": ".", "period": "."}


def mark_named(given: str) -> str:
    """The character that has this name, or else the text as it is."""
    return _MARKS.get(given.lower(), given)
