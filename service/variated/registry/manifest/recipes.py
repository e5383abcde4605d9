"""Check that a recipe from a manifest belongs to its stream and can be drawn, without drawing it."""

from typing import Any, NamedTuple

from cachetools import LRUCache

from variated.errors import InvalidInput, located
from variated.fields import MAX_SAFE_INTEGER, parse
from variated.limits import Limits
from variated.registry.streams.records import Stream, order_text
from variated.sampling import Recipe, plan

_LONGEST_REMEMBERED = 4096


class Checked(NamedTuple):
    order: str
    substream: int
    uniforms: int | None
    """None for a draw of variable cost, whose end is verified when it is replayed."""


class RecipeChecker:
    """Remembers its verdicts, since a ledger mostly repeats a few recipes at different offsets."""

    def __init__(self, limits: Limits) -> None:
        # No values are made here, and a history may come from a server that allowed larger draws.
        unlimited = dict.fromkeys(["max_values", "max_uniforms"], MAX_SAFE_INTEGER)
        self._limits = limits.model_copy(update=unlimited)
        self._known: LRUCache[tuple[int, str], Checked] = LRUCache(1024)

    def check(self, at_offset_zero: dict[str, Any], stream: Stream) -> Checked:
        try:
            spelling = repr(at_offset_zero)
            checked = self._known.get((stream.id, spelling))
            if checked is None:
                with located("/recipe"):
                    checked = self._check(parse(Recipe, at_offset_zero, self._limits), stream)
        except RecursionError:
            raise InvalidInput("The recipe is nested too deeply.", "/recipe") from None
        if len(spelling) <= _LONGEST_REMEMBERED:
            self._known[stream.id, spelling] = checked
        return checked

    def _check(self, recipe: Recipe, stream: Stream) -> Checked:
        seeded = recipe.seed is not None or recipe.state is not None
        if not seeded or recipe.settled() != {**stream.address, "substream": recipe.substream, "offset": 0}:
            raise InvalidInput(f"The recipe's generator, seed and stream are not those of '{stream.name}'.")
        if recipe.count > MAX_SAFE_INTEGER:
            raise InvalidInput(f"count must be at most {MAX_SAFE_INTEGER}.", "/count")
        empty = plan(recipe.model_copy(update={"count": 0}), self._limits)
        uniforms = plan(recipe, self._limits).next_offset if empty.fixed_cost else None
        order = order_text({**empty.recipe, "count": recipe.count}, stream)
        return Checked(order, recipe.substream, uniforms)
