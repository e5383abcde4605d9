"""Bearer keys and the owners they stand for. No message here ever quotes a key."""

import re
from pathlib import Path

from variated.errors import InvalidInput

ANONYMOUS = "default"
"""The owner of every stream on a server without keys."""

# The owner may not start with `#`, which marks the streams that nobody can see.
_PAIR = re.compile(r"(\w[\w.@-]{0,127})\s*:\s*([!-~]+)")


def read_keys(pairs: str, file: Path | None) -> dict[str, str]:
    """Map each key to its owner, from `owner:key` pairs that are separated by commas or lines."""
    found = _pairs(pairs, "VARIATED_API_KEYS")
    if pairs.strip() and not found:
        raise InvalidInput("VARIATED_API_KEYS holds no owner:key pair. Add one, or unset it.")
    if file is not None:
        in_file = _pairs(_text_of(file), str(file))
        if not in_file:
            raise InvalidInput(f"{file} holds no owner:key pair. Add one, or unset VARIATED_API_KEYS_FILE.")
        found += in_file
    owners: dict[str, str] = {}
    for owner, key in found:
        if owners.setdefault(key, owner) != owner:
            raise InvalidInput(f"{owners[key]} and {owner} have the same key. Give each their own.")
    return owners


def _pairs(text: str, source: str) -> list[tuple[str, str]]:
    lines = (re.sub(r"(^|\s)#.*", "", line) for line in text.splitlines())
    entries = [entry.strip() for line in lines for entry in line.split(",") if entry.strip()]
    pairs = []
    for number, entry in enumerate(entries, 1):
        if not (pair := _PAIR.fullmatch(entry)):
            raise InvalidInput(
                f"Entry {number} of {source} is not owner:key. An owner is letters, digits and . _ - @, "
                "and a key is printable ASCII without spaces or commas."
            )
        pairs.append((pair[1], pair[2]))
    return pairs


def _text_of(file: Path) -> str:
    try:
        content = file.read_bytes()
    except OSError as error:
        raise InvalidInput(f"Cannot read the key file {file}: {error.strerror}.") from None
    wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    return content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
