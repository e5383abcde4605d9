"""Long lists of numbers in JSON, which orjson reads ten times as fast as the decoder that checks the rest."""

import json
import re
from collections.abc import Callable
from typing import Any

import orjson

_LONG_LIST = re.compile(r'\[(?=[^\[\]{}"]{4096})')
# orjson keeps the interpreter lock, so it gets about a millisecond of work at a time.
_PIECE = 1 << 18


def decode_with_long_lists(text: str, decoder_with: Callable[..., json.JSONDecoder]) -> Any | None:
    """None if there is no long list or anything is amiss, which leaves the text to the plain decoder.

    Each list is cut out and NaN put in its place, for which the decoder asks `parse_constant` in turn.
    """
    if not _LONG_LIST.search(text) or "NaN" in text or "Infinity" in text:
        return None
    rest, lists, done = [], [], 0
    try:
        while found := _LONG_LIST.search(text, done):
            stop = text.index("]", found.end())
            rest.append(text[done : found.start()])
            lists.append(_entries(text, found.end(), stop))
            done = stop + 1
        waiting = iter(lists)
        value = decoder_with(parse_constant=lambda _: next(waiting)).decode("NaN".join([*rest, text[done:]]))
    except (ValueError, RecursionError):
        return None
    # One that is left over was inside a string.
    return value if next(waiting, None) is None else None


def _entries(text: str, start: int, stop: int) -> list[Any]:
    entries = []
    while start <= stop:
        comma = text.find(",", start + _PIECE, stop)
        piece = text[start : stop if comma < 0 else comma]
        if '"' in piece or "{" in piece or not piece.strip():
            raise ValueError("Not a plain list")
        entries += orjson.loads(f"[{piece}]")
        start += len(piece) + 1
    return entries
