"""Durations, dates and timestamps as spreadsheets and logs write them."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

_DURATION = re.compile(
    r"(?P<minus>-)?(?:(?P<days>\d{1,6})(?: days?,? \+?|\.(?=\d\d:\d\d:)))?"
    r"(?P<first>\d{1,9}):(?P<second>[0-5]\d|\d(?=:))"
    r"(?::(?P<third>[0-5]?\d))?(?:[.,](?P<fraction>\d{1,9}))?(?: ?(?P<half>[ap])\.?m\.?)?",
    re.ASCII | re.IGNORECASE,
)
_TIMESTAMP = re.compile(
    r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?"
    r"(?P<a>[0-9]{1,4}|[a-zä]{3,9})(?:st|nd|rd|th)?(?P<separator>\. ?|[-/ ])"
    r"(?P<b>[0-9]{1,2}|[a-zä]{3,9})(?:st|nd|rd|th)?(?:[.,] ?|[-/ ])(?P<c>[0-9]{1,4})"
    r"(?:(?:T|,? +)(?P<hour>[0-9]{1,2}):(?P<minute>[0-9]{2})"
    r"(?::(?P<second>[0-9]{2})(?:[.,](?P<part>[0-9]+))?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?| Uhr)? ?(?P<zone>Z|UTC|GMT|[+-](?:[01][0-9]|2[0-3])(?::?[0-5][0-9])?)?)?",
    re.IGNORECASE,
)
_MONTH_NAMES = (
    "january februar february march märz mrz april may mai june juni july juli august september "
    "october oktober november december dezember januar"
)
_MONTH_NUMBERS = (1, 2, 2, 3, 3, 3, 4, 5, 5, 6, 6, 7, 7, 8, 9, 10, 10, 11, 12, 12, 1)
_MONTHS = {
    spelling: number
    for name, number in zip(_MONTH_NAMES.split(), _MONTH_NUMBERS, strict=True)
    for spelling in (name, name[:3], name[:4])
}
#: As in POSIX: 68 is 2068, and 69 is 1969.
_CENTURY_PIVOT = 69


class Duration(NamedTuple):
    seconds: float
    hours_assumed: bool
    """Whether it is h:mm, which could also be m:ss."""


class Timestamp(NamedTuple):
    readings: dict[str, str]
    """The ISO 8601 text under each order of the date that gives a real one."""
    usual_order: str | None
    """The order, where the way the date is written implies one."""


def read_duration(text: str) -> Duration | None:
    if not (parts := _DURATION.fullmatch(text.replace("\u202f", " "))):
        return None
    first, second = _on_24_hours(int(parts["first"]), parts["half"]), int(parts["second"])
    if parts["third"] is None and parts["fraction"]:
        whole = 60 * first + second
    else:
        whole = 3600 * first + 60 * second + int(parts["third"] or 0)
    clock, days = Decimal(f"{whole}.{parts['fraction'] or 0}"), 86400 * int(parts["days"] or 0)
    # Python writes a minute less than nothing as -1 day, 23:59:00.
    seconds = float(clock + days if not parts["minus"] else clock - days if "d" in text else -clock - days)
    return Duration(seconds, not (parts["third"] or parts["fraction"] or parts["half"]))


def read_timestamp(text: str) -> Timestamp | None:
    if len(text) > 64 or not (parts := _TIMESTAMP.fullmatch(text.replace("\u202f", " "))):
        return None
    a, b, c = parts["a"], parts["b"], parts["c"]
    named = a.isalpha() or b.isalpha()
    if parts["separator"] == " " and not named:
        return None
    orders = {"dmy": (c, b, a), "mdy": (c, a, b), "ymd": (a, b, c)}
    usual: str | None
    if len(a) == 4 and not a.isalpha():
        usual, orders = "ymd", {"ymd": (a, b, c)}
    elif named:
        usual = "mdy" if a.isalpha() else "dmy"
    else:
        usual = "dmy" if parts["separator"].startswith(".") else None
    readings = {order: iso for order, date in orders.items() if (iso := _iso(*date, parts))}
    return Timestamp(readings, usual) if readings else None


def _iso(year: str, month: str, day: str, parts: re.Match[str]) -> str | None:
    if len(year) not in (2, 4) or len(day) > 2 or not (year + day).isdecimal():
        return None
    century = 0 if len(year) == 4 else 2000 if int(year) < _CENTURY_PIVOT else 1900
    # Rotas and timetables end a day at 24:00.
    next_day = parts["hour"] == "24" and parts["minute"] == "00"
    try:
        moment = timedelta(days=next_day) + datetime(
            century + int(year),
            _MONTHS.get(month.lower()) or int(month),
            int(day),
            _on_24_hours(int(parts["hour"] or 0) - 24 * next_day, parts["half"]),
            int(parts["minute"] or 0),
            int(parts["second"] or 0),
            int((parts["part"] or "")[:6].ljust(6, "0")),
        )
    except (ValueError, OverflowError):
        return None
    zone = parts["zone"] or ""
    if zone:
        zone = "+00:00" if zone.isalpha() else f"{zone[:3]}:{zone[3:].lstrip(':') or '00'}"
    return moment.isoformat() + zone


def _on_24_hours(hour: int, half: str | None) -> int:
    return hour if half is None else hour % 12 + 12 * (half.lower() == "p")
