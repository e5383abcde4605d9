"""Numbers as people write them: either decimal mark, grouped thousands, a currency or a unit."""

import math
import re
import unicodedata
from collections.abc import Collection
from typing import NamedTuple


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    # The second form is India's: 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?P<group>[{group} '’])(?:\d{{3}}(?P=group))*\d{{3}}"
    grouped += rf"|[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:{mark}\d*)?|{mark}\d+)(?:[eE][+-]?\d{{1,4}})?", re.ASCII)


_POINT, _COMMA = _pattern(r"\.", ","), _pattern(",", r"\.")
_TO_POINT = str.maketrans("", "", ", '’")
_FROM_COMMA = str.maketrans(",", ".", ". '’")
_MINUS_SIGNS = str.maketrans("−–‒", "---")
_DRESSED = re.compile(
    r"(?P<open>\()?(?P<sign>[+-]?)(?P<before>[$€£¥₹]?) ?(?P<digits>[+-]?[\d.,](?:[\d.,'’ eE+-]*[\d.,])?)"
    r"(?P<after> ?[%$€£¥₹]| [^\W\d]{1,10}\.?|min|sec|ms|[sh])?(?(open)\))"
)
_LONGEST = 400
# What programs write, and nothing that could be read as thousands.
_PLAIN = r"-?(?![1-9]\d{{0,2}}{0}\d{{3}}(?!\d))\d{{1,30}}{0}\d{{1,40}}(?:[eE][+-]?\d\d?)?"
_PLAIN_POINT, _PLAIN_COMMA = (re.compile(_PLAIN.format(mark), re.ASCII) for mark in (r"\.", ","))


class Number(NamedTuple):
    """A cell's value under each decimal mark, where it has one."""

    point: float | None
    comma: float | None
    unit: str = ""

    @property
    def ambiguous(self) -> bool:
        return self.point is not None and self.comma is not None and self.point != self.comma

    @property
    def mark(self) -> str | None:
        """The decimal mark, if the cell shows which it is."""
        return "," if self.point is None else "." if self.comma is None else None


def plain_numbers(texts: Collection[str]) -> dict[str, float]:
    """Those written plainly, with the decimal mark that most have. Ten times as quick as `read_number`."""
    points = list(filter(_PLAIN_POINT.fullmatch, texts))
    if 2 * len(points) >= len(texts):
        return dict(zip(points, map(float, points), strict=True))
    return {text: float(text.replace(",", ".")) for text in filter(_PLAIN_COMMA.fullmatch, texts)}


def read_number(text: str) -> Number | None:
    if len(text) > _LONGEST or ":" in text:
        return None
    if len(text) < 20 and text.isdecimal():
        return Number(float(text), float(text))
    if not text.isascii():
        if any(unicodedata.category(character) == "No" for character in text):
            # Normalising would turn 10² into 102.
            return None
        text = unicodedata.normalize("NFKC", text).translate(_MINUS_SIGNS)
    if text.endswith("-"):
        # As accounting systems write a negative number.
        text = "-" + text[:-1]
    if number := _read_digits(text, ""):
        return number
    if not (parts := _DRESSED.fullmatch(text)):
        return None
    sign = "-" if parts["open"] else parts["sign"]
    unit = parts["before"] + (parts["after"] or "").strip()
    return _read_digits(sign + parts["digits"] + "e-2" * (unit == "%"), unit)


def _read_digits(text: str, unit: str) -> Number | None:
    point = float(text.translate(_TO_POINT)) if _POINT.fullmatch(text) else None
    comma = float(text.translate(_FROM_COMMA)) if _COMMA.fullmatch(text) else None
    value = comma if point is None else point
    return Number(point, comma, unit) if value is not None and math.isfinite(value) else None
