"""Logs on standard error: one JSON object a line, or text for a person at a terminal."""

import logging
import os
from collections.abc import Callable
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

import orjson

from variated.logs.output import standard_error
from variated.settings import Settings

Entry = dict[str, Any]

REQUEST_ID: ContextVar[str | None] = ContextVar("request_id", default=None)


def writer(settings: Settings) -> Callable[[str, str, Entry], None]:
    """Writes a level, a message and fields. `logging` would cost a fifth of a small request."""
    for_a_person = settings.log_format == "text" or (settings.log_format == "auto" and os.isatty(2))
    line = _text_line if for_a_person else _json_line

    def write(level: str, message: str, fields: Entry) -> None:
        output = standard_error()
        if dropped := output.take_dropped():
            notice = f"{dropped:,} log lines were dropped, because standard error was full or not being read."
            output.write(line("warning", notice, {}))
        output.write(line(level, message, fields))

    return write


def configure(settings: Settings) -> None:
    handler = _Handler(writer(settings))
    logging.basicConfig(handlers=[handler], format="%(message)s", level=logging.WARNING, force=True)
    logging.getLogger("variated").setLevel(logging.INFO)
    logging.captureWarnings(True)


class _Handler(logging.Handler):
    def __init__(self, write: Callable[[str, str, Entry], None]) -> None:
        super().__init__()
        self._write = write

    def emit(self, record: logging.LogRecord) -> None:
        request_id = REQUEST_ID.get()
        message = self.format(record).encode(errors="replace").decode()
        self._write(record.levelname.lower(), message, {"request_id": request_id} if request_id else {})


def _json_line(level: str, message: str, fields: Entry) -> bytes:
    entry = {"time": datetime.now(UTC), "level": level, "message": message, **fields}
    return orjson.dumps(entry, option=orjson.OPT_APPEND_NEWLINE | orjson.OPT_UTC_Z)


def _text_line(level: str, message: str, fields: Entry) -> bytes:
    # `repr` keeps a user's control characters off the terminal.
    details = "".join(f" {name}={value!r}" for name, value in fields.items())
    label = "" if level == "info" else f"{level}: "
    return f"{datetime.now():%H:%M:%S} {label}{message}{details}\n".encode()
