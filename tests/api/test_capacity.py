import asyncio

import pytest

from variated.api.capacity import Gate
from variated.errors import Unavailable


async def queued(gate, *weights):
    tasks = [asyncio.create_task(gate.enter(weight)) for weight in weights]
    await asyncio.sleep(0)
    return tasks


def test_a_light_request_does_not_overtake_a_heavy_one():
    async def scenario():
        gate = Gate("work", 3, most_waiting=9, patience=60)
        await gate.enter(2)
        heavy, light = await queued(gate, 3, 1)
        gate.leave(2)
        await heavy
        assert not light.done()
        gate.leave(3)
        await light

    asyncio.run(scenario())


def test_a_full_queue_refuses_at_once_and_a_stuck_one_in_time():
    async def scenario():
        gate = Gate("work", 1, most_waiting=1, patience=0.05)
        await gate.enter()
        [waiting] = await queued(gate, 1)
        with pytest.raises(Unavailable):
            await gate.enter()
        assert not waiting.done()
        with pytest.raises(Unavailable, match="busy with other work"):
            await waiting

    asyncio.run(scenario())


@pytest.mark.parametrize("after_its_turn", [False, True])
def test_a_cancelled_request_passes_its_place_on(after_its_turn):
    async def scenario():
        gate = Gate("work", 1, most_waiting=9, patience=5)
        await gate.enter()
        first, second = await queued(gate, 1, 1)
        first.cancel()
        if not after_its_turn:
            await asyncio.wait([first])
        gate.leave()
        await second
        assert first.cancelled()

    asyncio.run(scenario())
