"""Who is calling, and whether a browser may make this call for the page that it shows."""

import hashlib
import hmac
from collections.abc import Collection, Mapping

from fastapi import Request

from variated.errors import Forbidden, Unauthorized
from variated.registry.keys import ANONYMOUS

Headers = Mapping[bytes, bytes]


class Keys:
    """Each route asks for itself, so no prefix or spelling of a path gets around the check."""

    def __init__(self, owners: Mapping[str, str]) -> None:
        self._owners = [(_digest(key.encode()), owner) for key, owner in owners.items()]

    def owner(self, request: Request) -> str:
        if not self._owners:
            return ANONYMOUS
        scheme, _, key = dict(request.scope["headers"]).get(b"authorization", b"").partition(b" ")
        if scheme.lower() != b"bearer":
            raise Unauthorized("This server needs a key. Send it as the header Authorization: Bearer KEY.")
        # Digests have one length, and every one is compared, so the time taken tells nothing.
        given = _digest(key.strip())
        owners = [owner for digest, owner in self._owners if hmac.compare_digest(digest, given)]
        if not owners:
            raise Unauthorized("This key is not known. Send the part after owner:, or ask for a new key.")
        return owners[0]


def require_trusted_page(headers: Headers, origins: Collection[str]) -> None:
    """CORS alone would not do: a form can post to us without asking, and we read any body as JSON."""
    origin = headers.get(b"origin", b"").lower()
    if origin.decode("latin-1") in origins or "*" in origins:
        return
    # The browser's own verdict holds behind any proxy, but is sent only over HTTPS and to localhost.
    site = headers.get(b"sec-fetch-site")
    if site in (b"same-origin", b"none") or (site is None and (not origin or _is_ours(origin, headers))):
        return
    raise Forbidden(
        "A page from another origin may not change streams or studies. Add its origin to "
        "VARIATED_CORS_ORIGINS; or, if it is this server's own page, have the proxy pass on the Host header."
    )


def _is_ours(origin: bytes, headers: Headers) -> bool:
    page = origin.partition(b"://")[2]
    # Another origin cannot set X-Forwarded-Host or a JSON content type without a preflight, which would fail.
    hosts = {
        headers[name].lower().split(b",")[0] for name in (b"host", b"x-forwarded-host") if name in headers
    }
    if not page or page in hosts:
        return bool(page)
    # nginx's $host leaves out the port.
    is_json = headers.get(b"content-type", b"").startswith(b"application/json")
    return is_json and page.rpartition(b":")[0] in hosts


def _digest(key: bytes) -> bytes:
    return hashlib.sha256(key).digest()
