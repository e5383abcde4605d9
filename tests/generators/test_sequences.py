"""Every generator against its definition in exact integer arithmetic."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from variated.generators import GENERATOR_NAMES, LcgSettings, Substream, generator_named
from variated.generators.factoring import prime_factors

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=150)

# Counter, key and output, from the kat_vectors file of Random123.
PHILOX_KNOWN_ANSWERS = [
    "00000000 00000000 00000000 00000000 00000000 00000000 6627e8d5 e169c58d bc57ac4c 9b00dbd8",
    "ffffffff ffffffff ffffffff ffffffff ffffffff ffffffff 408f276d 41c83b0e a20bc7c6 6d5451fd",
    "243f6a88 85a308d3 13198a2e 03707344 a4093822 299f31d0 d16cfe09 94fdcceb 5001e420 24126ea1",
]


def lcg(a, c, m):
    return generator_named("lcg", LcgSettings(a=a, c=c, m=m))


@pytest.mark.parametrize("line", PHILOX_KNOWN_ANSWERS)
def test_philox_gives_the_known_answers(line):
    c0, c1, substream, stream, k0, k1, w0, w1, w2, w3 = (int(word, 16) for word in line.split())
    read = generator_named("philox").open(Substream(k1 << 32 | k0, stream, substream), 2 * (c1 << 32 | c0))
    assert read(2).tolist() == [((x >> 12) + 0.5) / 2**52 for x in (w1 << 32 | w0, w3 << 32 | w2)]


def test_philox_carries_into_the_high_counter_word_within_a_block():
    philox, where, first = generator_named("philox"), Substream(7, 1, 2), 2**33 - 101
    one_by_one = [philox.open(where, first + index)(1)[0] for index in range(300)]
    assert philox.open(where, first)(300).tolist() == one_by_one


def test_mrg32k3a_follows_its_recurrence_even_where_the_components_agree():
    m1, m2 = 4294967087, 4294944443
    for state in [(12345,) * 6, (m1 - 1,) * 3 + (m2 - 1,) * 3, (0, 0, 1, 0, 1, 0)]:
        x, y, expected = list(state[:3]), list(state[3:]), []
        for _ in range(2000):
            x.append((1403580 * x[-2] - 810728 * x[-3]) % m1)
            y.append((527612 * y[-1] - 1370589 * y[-3]) % m2)
            expected.append(((x[-1] - y[-1]) % m1 or m1) * 2.328306549295727688e-10)
        assert generator_named("mrg32k3a").open(Substream(0, 0, 0, state), 0)(2000).tolist() == expected


@pytest.mark.parametrize(("stream", "substream"), [(0, 0), (0, 1), (2**32 - 1, 5)])
def test_pcg64_is_numpys(stream, substream):
    key = (stream, substream) if stream or substream else ()
    expected = np.random.default_rng(np.random.SeedSequence(99, spawn_key=key)).random(1000)
    assert np.array_equal(
        generator_named("pcg64").open(Substream(99, stream, substream), 10)(990), expected[10:]
    )


def test_lehmer_passes_the_check_of_park_and_geyer_and_spaces_its_streams():
    lehmer = generator_named("lehmer")
    assert lehmer.open(Substream(1, 0, 0), 9999)(1)[0] == 399268537 / (2**31 - 1)
    assert lehmer.open(Substream(5, 3, 0), 8_367_782)(1) == lehmer.open(Substream(5, 4, 0), 0)(1)


@seeded
@given(st.integers(1, 2**53 - 1), st.integers(0, 2**53 - 1), st.integers(2, 2**53), st.integers(0, 2**53))
@example(2**53 - 1, 2**53 - 1, 2**53, 2**53 - 1)
@example(2**53 - 112, 2**53 - 113, 2**53 - 111, 2**53 - 112)
@example(6364136223846793, 1442695040888963, 2**53 - 111, 1)
@example(16, 3, 16, 5)
def test_any_lcg_is_exact(a, c, m, seed):
    x, expected = seed % m, []
    for _ in range(700):
        x = (a * x + c) % m
        expected.append(x / m)
    assert lcg(a, c, m).open(Substream(seed % m, 0, 0), 37)(663).tolist() == expected[37:]


@pytest.mark.parametrize("name", [name for name in GENERATOR_NAMES if name != "lcg"])
@pytest.mark.parametrize("offset", [0, 2**52 + 1])
def test_reading_in_pieces_and_jumping_agree(name, offset):
    generator, where = generator_named(name), Substream(12345, 0, 0)
    whole = generator.open(where, offset)(1500)
    read = generator.open(where, offset)
    assert np.array_equal(np.concatenate([read(size) for size in (1, 0, 2, 255, 257, 985)]), whole)
    assert np.array_equal(generator.open(where, offset + 777)(723), whole[777:])


@seeded
@given(st.integers(1, 3000), st.integers(0, 3000), st.integers(2, 3000), st.integers(0, 3000))
def test_the_period_is_the_length_of_the_cycle(a, c, m, seed):
    x, seen = seed % m, {}
    while x not in seen:
        seen[x], x = len(seen), (a * x + c) % m
    assert lcg(a, c, m).period(Substream(seed % m, 0, 0)) == len(seen) - seen[x]


def test_the_periods_of_famous_generators():
    where = Substream(1, 0, 0)
    assert lcg(65539, 0, 2**31).period(where) == 2**29
    assert lcg(25214903917, 11, 2**48).period(where) == 2**48
    assert generator_named("minstd_rand0").period(where) == 2**31 - 2


def test_factoring_handles_large_primes_squares_and_pseudoprimes():
    assert prime_factors(2**53 - 111) == {2**53 - 111}
    assert prime_factors(94906249**2) == {94906249}
    assert prime_factors(341550071728321) == {10670053, 32010157}
