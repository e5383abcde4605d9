"""HTTP with retries. Whatever is sent through here must be harmless to repeat."""

import json
import random
import time
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import contextmanager
from typing import Any, SupportsFloat, TypeVar

import httpx

from variated import errors

T = TypeVar("T")

_PASSING = {429, 502, 503, 504}
_REFUSALS: dict[int, type[errors.VariatedError]] = {
    400: errors.UnreadableInput,
    401: errors.Unauthorized,
    403: errors.Forbidden,
    404: errors.NotFound,
    409: errors.Conflict,
    413: errors.InputTooLarge,
    422: errors.InvalidInput,
}
_LONGEST_PAUSE_S = 30


class _Setback(Exception):
    def __init__(self, detail: str, retry_after: str = "") -> None:
        super().__init__(detail)
        self.pause = int(retry_after) if retry_after.isdecimal() else 0


class Transport:
    def __init__(self, url: str, key: str | None, timeout: float, retries: int) -> None:
        if key and not (key.isascii() and key.strip().isprintable()):
            raise errors.InvalidInput("The key has characters that no key has. Copy it again.")
        headers = {"Content-Type": "application/json"}
        if key:
            headers["Authorization"] = f"Bearer {key.strip()}"
        try:
            self._http = httpx.Client(
                base_url=url if "://" in url else f"http://{url}",
                headers=headers,
                timeout=httpx.Timeout(timeout, connect=min(timeout, 5)),
            )
        except httpx.InvalidURL as error:
            raise errors.InvalidInput(f"The server's URL is not valid: {error}") from None
        self._retries = retries
        # Its own generator, so that a retry never disturbs a simulation that seeded `random`.
        self._jitter = random.Random()

    def close(self) -> None:
        self._http.close()

    def request(
        self, method: str, path: str, body: Mapping[str, Any] | None = None, **options: Any
    ) -> httpx.Response:
        """The whole of a successful reply. Pieces of different attempts are never joined."""
        content = None if body is None else json.dumps(body, default=_plain)

        def attempt() -> httpx.Response:
            with self.open(method, path, content=content, **options) as reply:
                reply.read()
                return reply

        return self.persist(attempt)

    def persist(self, attempt: Callable[[], T]) -> T:
        """Call `attempt` again for as long as `open` meets failures that may pass."""
        failures = 0
        while True:
            try:
                return attempt()
            except _Setback as setback:
                if failures >= self._retries:
                    raise errors.Unavailable(f"{setback} (attempts: {failures + 1})") from setback.__cause__
                backoff = 0.2 * 2 ** min(failures, 10) * self._jitter.uniform(1, 1.5)
                time.sleep(min(max(backoff, setback.pause), _LONGEST_PAUSE_S))
                failures += 1

    @contextmanager
    def open(self, method: str, path: str, **options: Any) -> Iterator[httpx.Response]:
        """One attempt, for use under `persist`."""
        try:
            with self._http.stream(method, path, **options) as reply:
                if not reply.is_success:
                    reply.read()
                    raise _refusal(reply)
                yield reply
        except httpx.UnsupportedProtocol:
            raise errors.InvalidInput("The server's URL must start with http:// or https://.") from None
        except httpx.LocalProtocolError:
            raise errors.InvalidInput("A header cannot hold that text. Use printable characters.") from None
        except httpx.RequestError as error:
            server = self._http.base_url.netloc.decode()
            raise _Setback(f"No complete answer from {server}: {error}. Is the server running?") from error


def _refusal(reply: httpx.Response) -> Exception:
    try:
        problem = reply.json()
        detail = str(problem["detail"])
        faults = [errors.Fault(fault["pointer"], fault["detail"]) for fault in problem.get("errors", [])]
    except (ValueError, LookupError, TypeError):
        detail, faults = f"The server answered {reply.status_code} {reply.reason_phrase}.", []
    if reply.status_code in _PASSING:
        return _Setback(detail, reply.headers.get("Retry-After", ""))
    return _REFUSALS.get(reply.status_code, errors.VariatedError)(detail, faults=faults)


def _plain(value: Any) -> Any:
    """NumPy's arrays and scalars, fractions, and other mappings and sequences, as JSON knows them."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Set):
        raise errors.InvalidInput("A set has no order, so its values cannot be matched up. Give a list.")
    return float(value) if isinstance(value, SupportsFloat) else list(value)
