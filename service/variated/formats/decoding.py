"""From the bytes of a body to JSON values, whichever way the user's tools saved them."""

import json
from functools import partial
from typing import Any

from variated.errors import InputTooLarge, InvalidInput, UnreadableInput
from variated.fields import pointer_to, shown
from variated.formats.json_hints import explain
from variated.formats.long_lists import decode_with_long_lists
from variated.limits import DEFAULT_LIMITS, Limits

TOO_DEEP = "The JSON is nested too deeply. Send a flatter document."
_LONGEST_INTEGER = 400
_WESTERN_CHARSETS = ("iso-8859-1", "latin1", "windows-1252")
_PADDING = "\ufeff\x00\x1a \t\r\n"


def decode_body(data: bytes, content_type: str = "", limits: Limits = DEFAULT_LIMITS) -> Any:
    return decode_json(decode_text(data, content_type), limits)


def decode_text(data: bytes | bytearray, content_type: str = "") -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or a Western code page if declared."""
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if content_type.lower().rstrip('"').endswith(_WESTERN_CHARSETS):
            return data.decode("cp1252", errors="replace")
        name = encoding.removesuffix("-sig").upper()
        raise UnreadableInput(
            f"The text is not valid {name} at byte {error.start:,}. Send it uncompressed, saved as UTF-8."
        ) from None


def decode_json(text: str, limits: Limits = DEFAULT_LIMITS) -> Any:
    """One JSON value. A repeated field is refused; NaN and infinities are left for the models to refuse."""
    # An empty list costs twenty times its text in memory.
    most_containers = max(3 * limits.max_entries, 100_000)
    if len(text) > most_containers and text.count("[") + text.count("{") > most_containers:
        raise InputTooLarge(f"The JSON holds more than {most_containers:,} lists and objects. Send fewer.")
    text = text.lstrip("\ufeff").rstrip(_PADDING)
    try:
        return decode_with_long_lists(text, _decoder_with) or _DECODER.decode(text)
    except json.JSONDecodeError as error:
        raise UnreadableInput(explain(error)) from None
    except RecursionError:
        raise UnreadableInput(TOO_DEEP) from None
    except _RepeatedField as repeat:
        problem = f"The field {shown(repeat.field)} is repeated. Give it once."
        raise InvalidInput(problem, _locate(text, repeat.field)) from None


class _RepeatedField(Exception):
    def __init__(self, field: str) -> None:
        self.field = field


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen = set()
        for field, _ in pairs:
            if field in seen:
                raise _RepeatedField(field)
            seen.add(field)
    return fields


def _integer(digits: str) -> int | float:
    # Converting digits is quadratic. So many make an infinite float, which every field refuses.
    return int(digits) if len(digits) <= _LONGEST_INTEGER else float(digits)


def _real(digits: str) -> float:
    # Passing through Python lets the event loop take the interpreter lock while a long table is read.
    return float(digits)


_decoder_with = partial(json.JSONDecoder, object_pairs_hook=_object, parse_int=_integer, parse_float=_real)
_DECODER = _decoder_with()


def _locate(text: str, field: str) -> str:
    """The pointer to a repeated field, which the decoder's hook cannot know."""
    try:
        document = json.loads(text, object_pairs_hook=tuple, parse_int=len, parse_float=len)
    except (ValueError, RecursionError):
        return ""
    pending = [("", document)]
    while pending:
        pointer, value = pending.pop()
        is_object = isinstance(value, tuple)
        if is_object and sum(name == field for name, _ in value) > 1:
            return pointer + pointer_to(field)
        members = value if is_object else enumerate(value)
        pending += [(pointer + pointer_to(key), part) for key, part in members if type(part) in (tuple, list)]
    return ""
