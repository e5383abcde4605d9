"""Correlated columns: a Gaussian copula with given Spearman correlations."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from variated.distributions import parse_distribution, resolve
from variated.errors import InvalidInput
from variated.generators import LARGEST_UNIFORM, SMALLEST_UNIFORM
from variated.kernels import portable
from variated.kernels.arrays import Floats, floats
from variated.limits import DEFAULT_LIMITS
from variated.methods import Fixed
from variated.methods.draw import Budget, check_cost, offset_after
from variated.sampling.traces.layouts import Layout, Strips, rows_at_once
from variated.sampling.traces.recipe import PreparedColumn

MOST_CORRELATED = 200
_ROUNDING = 1e-12


def correlated(
    lanes: list[PreparedColumn], spearman: list[list[float]], count: int, shared: bool, budget: Budget
) -> Layout:
    """Every column takes one uniform a row: from its own stream, or from the `shared` one in name order."""
    samplers = [_inverting(lane, index) for index, lane in enumerate(lanes)]
    check_cost(count * len(lanes), budget.uniforms)
    by_name = sorted(range(len(lanes)), key=lambda index: lanes[index].column.name)
    factor = _cholesky(_pearson(_checked(spearman, len(lanes))[np.ix_(by_name, by_name)]))
    normal = resolve(parse_distribution({"name": "normal"}, DEFAULT_LIMITS)).law

    def strips(columns: Sequence[int]) -> Strips:
        places = [by_name.index(column) for column in columns]
        needed = [lanes[index] for index in by_name[: len(lanes) if shared else max(places) + 1]]
        inverters = [samplers[column].start() for column in columns]
        for uniforms in _independent(needed, count, shared, rows_at_once(len(lanes))):
            normals = [portable.normal_quantile(each) for each in uniforms[: max(places) + 1]]
            yield [
                invert(
                    # A column that leans on no other keeps the values it has without correlation.
                    normal.cdf(_blend(factor[place], normals)).clip(SMALLEST_UNIFORM, LARGEST_UNIFORM)
                    if factor[place, :place].any()
                    else uniforms[place]
                )
                for place, invert in zip(places, inverters, strict=True)
            ]

    used = count * len(lanes) if shared else count
    return Layout([offset_after(lane.source, used) for lane in lanes], strips)


def _inverting(lane: PreparedColumn, index: int) -> Fixed:
    if lane.method != "inversion" or not isinstance(lane.sampler, Fixed):
        problem = f"correlation needs inversion, not {lane.method}. Drop one of the two."
        raise InvalidInput(problem, f"/columns/{index}/method" if lane.column.method else "/method")
    return lane.sampler


def _independent(lanes: list[PreparedColumn], count: int, shared: bool, step: int) -> Iterator[list[Floats]]:
    readers = [lane.source.raw() for lane in (lanes[:1] if shared else lanes)]
    for first in range(0, count, step):
        rows = min(step, count - first)
        if shared:
            raw = list(readers[0](rows * len(lanes)).reshape(rows, len(lanes)).T.copy())
        else:
            raw = [read(rows) for read in readers]
        yield [lane.source.adjusted(uniforms) for lane, uniforms in zip(lanes, raw, strict=True)]


def _blend(weights: Floats, normals: list[Floats]) -> Floats:
    """Added one by one, because a matrix product rounds differently from CPU to CPU."""
    blend = np.zeros_like(normals[0])
    for index in np.flatnonzero(weights):
        blend += weights[index] * normals[index]
    return blend


def _checked(spearman: list[list[float]], size: int) -> Floats:
    if size > MOST_CORRELATED:
        raise InvalidInput(
            f"correlation couples at most {MOST_CORRELATED} columns. Split the trace.", "/correlation"
        )
    if len(spearman) != size or any(len(row) != size for row in spearman):
        problem = f"correlation must have {size} rows of {size} numbers, in the order of the columns."
        raise InvalidInput(problem, "/correlation")
    matrix = floats(spearman)
    bounded = matrix.clip(-2, 2)
    rules = {
        "hold numbers from -1 to 1": abs(matrix) > 1 + _ROUNDING,
        "have 1 on its diagonal": np.diag(abs(matrix.diagonal() - 1) > _ROUNDING),
        "be symmetric": abs(bounded - bounded.T) > _ROUNDING,
    }
    for rule, broken in rules.items():
        if broken.any():
            row, column = np.argwhere(broken)[0]
            raise InvalidInput(f"correlation must {rule}.", f"/correlation/{row}/{column}")
    np.fill_diagonal(matrix, 1.0)
    return ((matrix + matrix.T) / 2).clip(-1, 1)


def _pearson(spearman: Floats) -> Floats:
    """2·sin(πρ/6), the correlation of normals whose ranks have correlation ρ."""
    return np.where(abs(spearman) == 1, spearman, 2 * portable.sin_turns(spearman / 12))


def _cholesky(rest: Floats) -> Floats:
    """The lower factor of a positive semi-definite matrix, which is overwritten."""
    factor = np.zeros_like(rest)
    for place in range(len(rest)):
        column = rest[place:, place]
        if column[0] > _ROUNDING:
            factor[place:, place] = loadings = column / math.sqrt(column[0])
            rest[place:, place:] -= np.multiply.outer(loadings, loadings)
        elif column[0] < -100 * _ROUNDING or abs(column).max() > math.sqrt(_ROUNDING):
            raise InvalidInput(
                "correlation is not positive semi-definite once converted by 2·sin(πρ/6), "
                "so no Gaussian copula has it. Move the correlations towards 0.",
                "/correlation",
            )
    return factor
