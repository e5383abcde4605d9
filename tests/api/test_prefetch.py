import asyncio
import itertools
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from variated.api.prefetch import Prefetcher

BLOCK = bytes(2**18)


def run(pieces, use):
    async def main():
        with ThreadPoolExecutor(2) as threads:
            async with Prefetcher(iter(pieces), threads) as supply:
                return await use(supply)

    return asyncio.run(main())


async def everything(supply):
    taken = []
    while (piece := await supply.take()) is not None:
        taken.append(piece)
    return taken


@pytest.mark.parametrize("pause", [0, 0.002])
def test_pieces_arrive_whole_and_in_order(pause):
    pieces = [bytes([index]) * size for index, size in zip(range(100), itertools.cycle([0, 1, 2**18, 2**22]))]
    assert run((time.sleep(pause) or piece for piece in pieces), everything) == pieces


def test_an_idle_taker_stops_the_making():
    made = itertools.count()

    async def take_one(supply):
        await supply.take()
        await asyncio.sleep(0.1)

    run((BLOCK for _ in made), take_one)
    assert next(made) * len(BLOCK) <= 2**22


@pytest.mark.parametrize("before", [0, 100])
def test_a_failure_is_never_taken_for_the_end(before):
    def failing():
        yield from [BLOCK] * before
        raise FloatingPointError

    with pytest.raises(FloatingPointError):
        run(failing(), everything)
