"""What draws return: arrays and tables that know their recipe."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from variated.errors import InvalidInput, VariatedError
from variated.fields import as_text

Recipe = dict[str, Any]


class DrawWarning(UserWarning):
    """The server has doubts about a draw, such as one that ran into the next stream."""


def warn(messages: Iterable[str]) -> None:
    if message := " ".join(messages):
        warnings.warn(message, DrawWarning, stacklevel=4)


class Values(np.ndarray[Any, np.dtype[np.float64]]):
    """An array with the recipe that gives it again. Arithmetic on it gives plain arrays."""

    _recipe: Callable[[], Recipe] | None = None

    @classmethod
    def of(cls, array: NDArray[np.float64], recipe: Callable[[], Recipe] | None) -> Self:
        values = array.view(cls)
        values._recipe = recipe
        return values

    @property
    def recipe(self) -> Recipe:
        if self._recipe is None:
            raise AttributeError("Only the array that a draw returned has its recipe, not a part or a copy.")
        return self._recipe()

    @property
    def labels(self) -> list[str]:
        """The label of each value of a categorical distribution."""
        labels = labels_in(self.recipe.get("distribution", {}).get("labels"))
        return [labels[place] for place in self.astype(int).tolist()]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return self if array is self else array[()] if return_scalar else np.asarray(array)

    def __repr__(self) -> str:
        return repr(np.asarray(self))

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        # The recipe itself, since a stream's way of asking for it holds the client's key.
        recipe: Callable[[], Recipe] | None = None
        # A closed client raises RuntimeError.
        with suppress(AttributeError, RuntimeError, VariatedError):
            recipe = partial(dict, self.recipe)
        return Values.of, (np.asarray(self), recipe)


def labels_in(labels: Sequence[Any] | None) -> list[str]:
    if labels is None:
        raise InvalidInput("Only a categorical distribution has labels.")
    return [as_text(label) for label in labels]


class Table(dict[str, Values]):
    """A trace: an array for each column's name."""

    recipe: Recipe
    next: Recipe
    """The recipe of the rows that follow."""
    achieved_correlation: list[list[float]] | None

    @classmethod
    def of(cls, head: Mapping[str, Any], columns: Iterable[NDArray[np.float64]]) -> Self:
        """From the fields of a JSON response, and the values."""
        pairs = zip(head["recipe"]["columns"], columns, strict=True)
        table = cls({column["name"]: Values.of(values, column.copy) for column, values in pairs})
        table.recipe, table.next = head["recipe"], head.get("next", {})
        table.achieved_correlation = head.get("achieved_correlation")
        return table


@dataclass(frozen=True)
class Sample:
    values: Values
    seed: int | None
    """None where the generator was given a `state`."""
    next_offset: int
    draw: int | None
    """Its number in the ledger, for a draw from a registered stream."""

    @property
    def recipe(self) -> Recipe:
        return self.values.recipe
