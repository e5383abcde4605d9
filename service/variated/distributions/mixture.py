from typing import Any, ClassVar

from pydantic import Field, ValidationInfo, model_validator

from variated.distributions.cache import resolve
from variated.distributions.domains import Weight
from variated.distributions.model import Distribution, checked_weights
from variated.distributions.names import AnyDistribution
from variated.errors import InvalidInput, located
from variated.fields import limits_of, require, unboxed
from variated.laws import mixture
from variated.laws.law import Law


class Mixture(Distribution):
    """F(x) = Σ weights[i]·F_i(x), over components that are all discrete or all continuous."""

    example: ClassVar = {
        "components": [{"name": "normal", "mean": 0, "sd": 1}, {"name": "normal", "mean": 5, "sd": 0.5}],
        "weights": [3, 1],
    }

    components: list[AnyDistribution] = Field(min_length=1, description="The distributions to mix.")
    weights: list[Weight] | None = Field(None, description="Relative weights; equal by default.")

    @model_validator(mode="before")
    @classmethod
    def _within_limits(cls, data: Any, info: ValidationInfo) -> Any:
        limits = limits_of(info)
        level, depth, count = [data], 0, 0
        while level := [part for entry in level for part in _components_of(entry)]:
            depth, count = depth + 1, count + len(level)
            if depth > limits.max_mixture_depth or count > limits.max_components:
                raise InvalidInput(
                    f"A mixture may be {limits.max_mixture_depth} deep, with {limits.max_components:,} "
                    "components in all. Flatten it or merge some.",
                    "/components",
                )
        return data

    def check(self) -> None:
        checked_weights(self.weights, self.components, "component")
        for place, component in enumerate(self.components):
            if component.value_labels() is not None:
                raise InvalidInput(
                    "components must have no labels, since a mixture would lose them. "
                    "Merge the labels into one categorical, or use discrete for numbers.",
                    f"/components/{place}",
                )

    def law(self) -> Law:
        laws = []
        for place, component in enumerate(self.components):
            with located(f"/components/{place}"):
                laws.append(resolve(component).law)
        require(len({law.discrete for law in laws}) == 1, "components", "be all discrete or all continuous")
        return mixture.weighted(laws, checked_weights(self.weights, laws, "component"))

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"components": [component.to_json() for component in self.components]}


def _components_of(entry: Any) -> list[Any]:
    entry = unboxed(entry)
    components = entry.get("components") if isinstance(entry, dict) else None
    return components if isinstance(components, list) else [components] if components else []
