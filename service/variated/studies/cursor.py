"""A cursor: the few numbers that say where a series goes on, and a checksum that ties them to it.

It holds no secret, so that any replica can read it. Its numbers are therefore checked like any other input.
"""

import base64
import hashlib
import math
import struct
import zlib
from collections.abc import Sequence

from variated.errors import InvalidInput

LONGEST_CURSOR = 4096
_CHECKSUM_BYTES = 9
_WINDOW_BITS = -13

Numbers = Sequence[float | None]


def encode_cursor(series: bytes, numbers: Numbers) -> str:
    doubles = struct.pack(f"<{len(numbers)}d", *[math.nan if each is None else each for each in numbers])
    # A wide table's columns mostly stand at the same place, and so take almost no room.
    packer = zlib.compressobj(wbits=_WINDOW_BITS, memLevel=2)
    packed = packer.compress(doubles) + packer.flush()
    return _text(series, packed)


def decode_cursor(series: bytes, cursor: str, size: int) -> Numbers:
    try:
        packed = base64.urlsafe_b64decode(cursor[:LONGEST_CURSOR] + "==")[_CHECKSUM_BYTES:]
        if _text(series, packed) == cursor:
            doubles = zlib.decompressobj(_WINDOW_BITS).decompress(packed, 8 * size + 1)
            return [None if math.isnan(each) else each for each in struct.unpack(f"<{size}d", doubles)]
    except (ValueError, zlib.error, struct.error):
        pass
    raise wrong_cursor()


def wrong_cursor() -> InvalidInput:
    return InvalidInput(
        "The cursor is damaged, or belongs to another study, version, input, scenario, replication or "
        "antithetic setting. Send it unchanged, with the version and other fields of the read that gave it.",
        "/cursor",
    )


def _text(series: bytes, packed: bytes) -> str:
    checksum = hashlib.blake2b(packed, digest_size=_CHECKSUM_BYTES, key=series).digest()
    # The first character is never a hyphen, which a command line would take for an option.
    return base64.urlsafe_b64encode(bytes([checksum[0] & 0x7F]) + checksum[1:] + packed).decode().rstrip("=")
