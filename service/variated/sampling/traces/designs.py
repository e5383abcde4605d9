"""The uniforms of a Latin hypercube or of scrambled Sobol points, each column randomised by its stream."""

import functools
import hashlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from variated.errors import InvalidInput
from variated.generators import Reader, Source
from variated.kernels.arrays import Floats
from variated.kernels.designs import SOBOL_BITS, Words, sobol_directions, sobol_points, stratify
from variated.sampling.setups import SetupCache
from variated.sampling.traces.copula import scores
from variated.sampling.traces.dependence import Copula
from variated.sampling.traces.layouts import Strips, Table, read_apart, rows_at_once

MOST_REORDERED_VALUES = 4_000_000
"""A correlated Latin hypercube has to be held whole, to be ranked."""
_hypercubes: SetupCache[Floats] = SetupCache(96 << 20)


def _random_words(source: Source, purpose: str, count: int) -> Words:
    """A hash of the substream's first uniforms, so that even a coarse generator fills every bit."""
    opening = source._replace(offset=0).raw()(4).astype("<f8").tobytes()
    digest = hashlib.shake_256(purpose.encode() + opening).digest(8 * count)
    return np.frombuffer(digest, "<u8").astype(np.uint64)


@functools.cache
def _joe_kuo() -> list[list[int]]:
    lines = Path(__file__).with_name("sobol_directions.txt").read_text(encoding="utf-8").splitlines()
    return [[int(word) for word in line.split()] for line in lines if not line.startswith("#")]


def sobol(sources: Sequence[Source], count: int) -> Table:
    """Column i is dimension i, with a linear scramble and a digital shift."""
    if sources[0].offset + count > 1 << SOBOL_BITS:
        raise InvalidInput(
            "A Sobol sequence has 2^52 points. Lower offset, or use another substream.", "/offset"
        )

    first, step = sources[0].offset, rows_at_once(len(sources))

    def scrambled(index: int) -> tuple[Words, int]:
        polynomial, *initial = _joe_kuo()[index]
        noise = _random_words(sources[index], "sobol", SOBOL_BITS + 1)
        # Flipping every bit of the shift turns each point u into 1 − u.
        shift = ~noise[-1] if sources[index].antithetic else noise[-1]
        return sobol_directions(polynomial, np.array(initial, np.uint64), noise), shift

    def strips(positions: Sequence[int]) -> Strips:
        directions, shifts = map(np.array, zip(*map(scrambled, positions), strict=True))
        for done in range(0, count, step):
            points = np.empty((len(positions), min(step, count - done)))
            sobol_points(points, directions, shifts, first + done)
            yield list(points)

    return strips


def latin_hypercubes(sources: Sequence[Source], count: int, size: int, start: int) -> Table:
    """Independent hypercubes of `size` rows, from row `start`. A row's uniform places it in its stratum."""

    def open_column(index: int) -> Reader:
        source = sources[index]
        key = int(_random_words(source, f"latin_hypercube {size}", 1)[0])
        uniforms, row = source._replace(antithetic=False).open(), source.offset

        def read(rows: int) -> Floats:
            nonlocal row
            points = uniforms(rows)
            stratify(points, key, size, start, row)
            row += rows
            return 1.0 - points if source.antithetic else points

        return read

    return read_apart(open_column, len(sources), count)


def correlated_hypercubes(
    sources: Sequence[Source], count: int, size: int, start: int, copula: Copula
) -> Table:
    """Each column's points, reordered to take the ranks of the copula's (after Iman and Conover, 1982)."""
    if size * len(sources) > MOST_REORDERED_VALUES:
        raise InvalidInput(
            f"With correlation a Latin hypercube holds at most {MOST_REORDERED_VALUES:,} values. "
            "Use fewer rows in each of more substreams, or the design sobol.",
            "/correlation",
        )
    first, step = sources[0].offset, rows_at_once(len(sources))

    def reordered(row: int, rows: int) -> Floats:
        moved = [source._replace(offset=row) for source in sources]
        strips = list(latin_hypercubes(moved, rows, size, start)(copula.order))
        points = np.concatenate(strips, axis=1).reshape(len(sources), -1, size)
        mixed = np.concatenate([scores(copula, range(len(sources)), strip) for strip in strips], axis=1)
        ranked = np.argsort(mixed.reshape(points.shape), kind="stable")
        np.put_along_axis(points, ranked, np.sort(points), axis=-1)
        return points.reshape(len(sources), rows)

    def whole(row: int) -> Floats:
        if size <= step:
            return reordered(row, size * min(step // size, -((row - first - count) // size)))
        streams = [(_random_words(source, "", 4), source.antithetic) for source in sources]
        content = [streams, copula.order, copula.factor, size, row]
        return _hypercubes.get(content, lambda: reordered(row, size))

    def strips(columns: Sequence[int]) -> Strips:
        row, places = first, [copula.order.index(column) for column in columns]
        while row < first + count:
            skipped = (row - start) % size
            points = whole(row - skipped)[:, skipped : skipped + first + count - row]
            for at in range(0, points.shape[1], step):
                yield list(points[places, at : at + step])
            row += points.shape[1]

    return strips
