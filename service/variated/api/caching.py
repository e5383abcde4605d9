"""A seeded GET never changes, so it can be cached for ever. An unseeded one must never be."""

import hashlib
from importlib.metadata import version

from variated.api.call import Call
from variated.api.routing import Parameter

CACHE_HEADERS = (
    Parameter("Cache-Control", "`immutable` when seeded, otherwise `no-store`"),
    Parameter("ETag", "Present when seeded; send it as If-None-Match to get 304"),
)
NO_STORE = {"Cache-Control": "no-store"}
# The values never change, but a later release may add fields around them.
_RELEASE = version("variated").encode()
_YEAR_SECONDS = 365 * 24 * 3600


def immutable(call: Call) -> dict[str, str]:
    asked = b"%s %s?%s" % (_RELEASE, call.scope["path"].encode(), call.scope["query_string"])
    audience = "private" if call.settings.keys else "public"
    return {
        "ETag": f'"{hashlib.blake2b(asked, digest_size=16).hexdigest()}"',
        "Cache-Control": f"{audience}, max-age={_YEAR_SECONDS}, immutable",
    }


def is_cached(call: Call, etag: str) -> bool:
    return etag in call.header(b"if-none-match")
