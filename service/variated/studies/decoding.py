"""From the bytes of a hand-typed study to its document, whichever way it was saved."""

import json
import re
import tomllib
from typing import Any

from variated.errors import InputTooLarge, UnreadableInput
from variated.fields import shown
from variated.formats.decoding import decode_json, decode_text
from variated.limits import DEFAULT_LIMITS, Limits

MOST_BYTES = 8 << 20

_PADDING = "\ufeff\x00\x1a \t\r\n"
# No TOML starts like this, so what is wrong with it is best said in JSON's terms.
_LIKE_JSON = re.compile(r"\s*(\{|\[\s*[]{]|'\{|//|/\*|```|@|--|%7[Bb])")
# tomllib takes quadratic time and memory over the parts of a dotted key.
_DEEP_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){32}""")
_NOT_WESTERN = re.compile(rb"[\xc0-\xff]{3}|[\x81\x8d\x8f\x90\x9d]")
_LATER_HEADING = re.compile(r".\[(inputs|scenarios)[].]")
_TOML_PLACE = re.compile(r"(.*) \(at (?:line (\d+), column (\d+)|end of document)\)", re.DOTALL)
# Each is matched against the faulty line. The first match wins.
_TOML_SLIPS = [
    (re.compile(pattern), remedy)
    for pattern, remedy in [
        ("[“”‘’„]", "Use straight quotes."),
        ("[\xa0\u2009\u200b\u202f\ufeff]", "Replace the non-breaking or invisible space with a plain one."),
        ("[−–]", "Write a minus sign as a plain hyphen."),
        (r"^\s*(//|;)", "Start a comment with #."),
        (r"=\s*(True|False|TRUE|FALSE)\b", "Write true or false, in lower case."),
        (r"=\s*-?\d+,\d", "Write a decimal point, and no thousands separator."),
        (r"[=\[,]\s*-?(\.\d|\d+\.(?!\d)|0\d)", "Write numbers as 0.5, 7 or 1e6."),
        (r"\{[^}]*$", "Keep { } on one line, or give the table a [heading] of its own."),
        (r"^[^=]*:", "Write name = value."),
        (r"^\s*\[[^\"']*([^\0-\x7f]|\w \w)", "Put a name with spaces or accents in quotes."),
        (r"=\s*(?!true|false)[^\W\d]", "Put text in quotes."),
    ]
]


def decode_study(
    data: bytes, limits: Limits = DEFAULT_LIMITS, content_type: str = "", warnings: list[str] | None = None
) -> Any:
    """The JSON or TOML in `data`, not yet checked. A guess at its encoding is added to `warnings`."""
    if len(data) > MOST_BYTES:
        raise InputTooLarge(f"A study is at most {MOST_BYTES >> 20} MiB. Shorten its tables, or split it.")
    text = _text(data, content_type, [] if warnings is None else warnings)
    text = re.sub(r"\r+\n?", _line_ends, text.lstrip("\ufeff").rstrip(_PADDING))
    if not text:
        raise UnreadableInput("The study is empty. Send a JSON or TOML document with inputs.")
    if _LIKE_JSON.match(text):
        return decode_json(text, limits)
    if "\n" not in text and _LATER_HEADING.search(text):
        raise UnreadableInput("The TOML has lost its line ends. With curl, send it by --data-binary, not -d.")
    return _toml(text)


def _line_ends(returns: re.Match[str]) -> str:
    return "\n" if returns[0].endswith("\n") else "\n" * len(returns[0])


def _text(data: bytes, content_type: str, warnings: list[str]) -> str:
    try:
        return decode_text(data, content_type)
    except UnreadableInput:
        if json.detect_encoding(data) not in ("utf-8", "utf-8-sig") or b"\0" in data.rstrip(b"\0"):
            raise
    lines = enumerate(data.splitlines(), 1)
    number, line = next(
        (number, line) for number, line in lines if line.decode(errors="ignore").encode() != line
    )
    # Text that is partly UTF-8 is damaged, and whole words of accented letters are some other alphabet.
    if data.decode(errors="ignore").isascii() and not _NOT_WESTERN.search(data):
        warnings.append(
            f"The study is not UTF-8, so it was read as Windows-1252. Line {number} then reads "
            f"{shown(line.decode('cp1252').strip())}. If that is wrong, save it as UTF-8."
        )
        return data.decode("cp1252")
    raise UnreadableInput(f"The text is not valid UTF-8 at line {number}. Save it as UTF-8.")


def _toml(text: str) -> dict[str, Any]:
    try:
        if not _DEEP_KEY.search(text):
            return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise UnreadableInput(_explain(str(error), text.split("\n"))) from None
    except ValueError:
        raise UnreadableInput("The TOML holds a number with thousands of digits. Shorten it.") from None
    except RecursionError:
        pass
    raise UnreadableInput("The TOML is nested too deeply. Send a flatter document.")


def _explain(message: str, lines: list[str]) -> str:
    if not (place := _TOML_PLACE.fullmatch(message)):
        return f"This is not TOML: {message[:200]}."
    number = min(int(place[2] or len(lines)), len(lines))
    column = int(place[3] or len(lines[-1]))
    near = lines[number - 1][max(column - 200, 0) : column + 200]
    remedy = next((f" {remedy}" for pattern, remedy in _TOML_SLIPS if pattern.search(near)), "")
    return (
        f"This is not TOML: {place[1][:200]} at line {number}, column {column}, "
        f"in {shown(near[max(min(column, 200) - 40, 0) :].strip())}.{remedy}"
    )
