from collections.abc import Sequence
from typing import Any, ClassVar

from pydantic import Field, ValidationInfo, model_validator

from variated.distributions.cache import resolve
from variated.distributions.domains import Weight
from variated.distributions.model import checked_weights
from variated.distributions.names import AnyDistribution
from variated.distributions.resolved import Compound, Resolved
from variated.errors import InvalidInput, located
from variated.fields import limits_of, unboxed
from variated.laws import mixture
from variated.laws.law import Law


class Mixture(Compound):
    """F(x) = Σ weights[i]·F_i(x). The components may be discrete, continuous or both."""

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

    def parts(self) -> list[Resolved]:
        parts = []
        for place, component in enumerate(self.components):
            with located(f"/components/{place}"):
                parts.append(resolve(component))
        return parts

    def combine(self, parts: Sequence[Resolved]) -> Law:
        law = mixture.weighted(
            [part.law for part in parts], checked_weights(self.weights, parts, "component")
        )
        if all(law is not part.law for part in parts):
            # Revision 1 took point masses only from tied data among continuous components.
            law.amended = any(p.cut.mixed for p in parts) and not any(p.law.discrete for p in parts)
        return law

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"components": [component.to_json() for component in self.components]}


def _components_of(entry: Any) -> list[Any]:
    entry = unboxed(entry)
    components = entry.get("components") if isinstance(entry, dict) else None
    return components if isinstance(components, list) else [components] if components else []
