"""A study's replications as one table, for tools that can only read files."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from variated.errors import InvalidInput
from variated.formats.plain_table import Labels, PlainTable
from variated.kernels.arrays import Floats
from variated.sampling.table import Trace
from variated.studies.series import Part
from variated.studies.study import Study

_BLOCK_VALUES = 2**18


def replications_table(
    study: Study,
    inputs: Sequence[str],
    replications: range,
    count: int,
    scenario: str | None,
    antithetic: bool,
    warn: Callable[[str], None],
) -> PlainTable:
    """`count` rows a replication. Row k has each input's k-th value, or NaN if the input has ended."""
    columns: list[tuple[str, bool, Labels]] = [("replication", True, None), ("row", True, None)]
    for name in inputs:
        columns += _columns(name, study.input(name, replications[-1], scenario, antithetic).read(0))
    names, integer, labels = zip(*columns, strict=True)
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise InvalidInput(f"Two columns would be named {twice!r}. Rename that input, or leave it out.")
    step = max(_BLOCK_VALUES // len(names), 1)
    warned = set(study.warnings)

    def rows() -> Iterator[Floats]:
        for replication in replications:
            readers = [study.input(name, replication, scenario, antithetic) for name in inputs]
            parts = [series.read(0) for series in readers]
            for first in range(0, count, step):
                block = np.full((min(step, count - first), len(names)), np.nan)
                block[:, 0], block[:, 1] = replication, np.arange(first, first + len(block))
                column = 2
                for place, series in enumerate(readers):
                    if parts[place].cursor is not None:
                        part = parts[place] = series.read(len(block), parts[place].cursor)
                        values = part.array().reshape(part.count, part.width)
                        block[: part.count, column : column + part.width] = values
                        for warning in set(part.warnings) - warned:
                            warned.add(warning)
                            warn(f"{inputs[place]}: {warning}")
                    column += parts[place].width
                yield block

    return PlainTable(names, integer, labels, count * len(replications), rows)


def _columns(name: str, part: Part) -> list[tuple[str, bool, Labels]]:
    values = part.values
    if isinstance(values, Trace):
        names = [f"{name}.{column}" for column in values.names]
        return list(zip(names, values.integer, values.labels, strict=True))
    return [(name, values.integer, values.labels)]
