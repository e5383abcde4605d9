"""A recipe from a command line or a file, by the rules of the GET and the POST form."""

import sys
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import urlencode

from variated.errors import InvalidInput, UnreadableInput
from variated.fields import field_kinds, parse, shown
from variated.formats.decoding import TOO_DEEP, decode_json, decode_text
from variated.formats.queries import decode_query
from variated.limits import Limits
from variated.sampling import Recipe


def recipe_from_words(words: Sequence[str], limits: Limits) -> Recipe:
    query = urlencode(list(_fields(deque(words))), errors="surrogateescape")
    data = decode_query(query.encode(), Recipe)
    if "distribution" not in data:
        raise InvalidInput("Name a distribution, as in: variated draw exponential mean=2")
    return _parsed(data, limits)


def recipe_from_file(name: str, limits: Limits) -> Recipe:
    try:
        content = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    except OSError as error:
        raise InvalidInput(f"Cannot read {name}: {error.strerror}.") from None
    data = decode_json(decode_text(content), limits)
    return _parsed(data.get("recipe", data) if isinstance(data, dict) else data, limits)


def _parsed(data: object, limits: Limits) -> Recipe:
    try:
        return parse(Recipe, data, limits)
    except RecursionError:
        raise UnreadableInput(TOO_DEEP) from None


def _fields(words: deque[str]) -> Iterator[tuple[str, str]]:
    """From `name=value`, `--name=value`, `--name value`, a bare switch, and the distribution's name."""
    switches = [field for field, kind in field_kinds(Recipe).items() if kind.item is bool]
    named = False
    while words:
        word = words.popleft()
        name, equals, value = word.removeprefix("--").partition("=")
        name = name.replace("-", "_")
        if equals and not word.startswith("{"):
            yield name, value
        elif name in switches:
            yield name, words.popleft() if words and words[0].lower() in ("true", "false") else "true"
        elif word.startswith("--") and words and not words[0].startswith("--"):
            yield name, words.popleft()
        elif named or word.startswith("-"):
            raise InvalidInput(
                f"Cannot place {shown(word)}. Write parameters as name=value without spaces, as in mean=2."
            )
        else:
            named = True
            yield "distribution", word
