"""Blocks of values as an endless supply of single ones, each block fetched while the last is used."""

from collections.abc import Callable, Generator
from concurrent import futures
from dataclasses import dataclass, field

from variated.client.samples import Values
from variated.errors import InvalidInput

BLOCK = 32768


@dataclass(eq=False)
class _Stock:
    values: list[float] = field(default_factory=list)
    coming: futures.Future[Values] | None = None


class Prefetcher:
    """The iterators on one cursor. Their requests go in program order, so timing never decides a value."""

    def __init__(self) -> None:
        self._stocks: set[_Stock] = set()

    def iterate(self, fetch: Callable[[int], Values], block: int) -> Generator[float, None, None]:
        if block < 1:
            raise InvalidInput(f"block must be at least 1, not {block}.")
        # An odd count would drop the last partner of a Box–Muller pair.
        return self._values(fetch, block + block % 2)

    def wait(self) -> None:
        """Return when no request is under way. A failed one is left for its iterator to raise."""
        futures.wait([stock.coming for stock in tuple(self._stocks) if stock.coming])

    def forget(self) -> None:
        """Drop every value that was fetched and not yet yielded."""
        self.wait()
        for stock in tuple(self._stocks):
            stock.values.clear()
            stock.coming = None

    def _values(self, fetch: Callable[[int], Values], count: int) -> Generator[float, None, None]:
        def ask() -> futures.Future[Values]:
            self.wait()
            return thread.submit(fetch, count)

        stock, thread = _Stock(), futures.ThreadPoolExecutor(1, "variated-prefetch")
        self._stocks.add(stock)
        try:
            while True:
                stock.values = (stock.coming or ask()).result().tolist()
                stock.coming = ask()
                yield from stock.values
        finally:
            thread.shutdown()
            self._stocks.remove(stock)
