"""The request side of a distribution: its parameters, their rules, and the `Law` they stand for."""

import functools
from abc import abstractmethod
from collections.abc import Mapping, Sequence, Sized
from typing import Any, ClassVar, Self

from pydantic import Field, field_validator, model_validator

from variated.distributions.domains import Positive, Real
from variated.distributions.estimation import Estimator
from variated.distributions.synonyms import parameter_advice, parameter_synonyms
from variated.errors import InvalidInput
from variated.fields import Model, canonical_name, pointer_to, require, unknown
from variated.kernels.arrays import Floats, floats
from variated.laws.law import Law, Moments
from variated.laws.table import constant

ROUNDINGS = ("nearest", "down", "up")


class Distribution(Model):
    """A subclass in `discrete/` or `continuous/` is named after its file. Its docstring gives the formula."""

    example: ClassVar[dict[str, Any]]
    aliases: ClassVar[tuple[str, ...]] = ()
    # Groups of fields of which exactly one is given, the usual one first. A default counts as given.
    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()
    # Fields that a group can do without, though they have no default.
    optional: ClassVar[tuple[str, ...]] = ()

    name: str = Field(description="The distribution's name.")
    shift: Real | None = Field(None, description="Added to the variable.")
    lower: float | None = Field(None, description="Truncate below this value, after the shift; inclusive.")
    upper: float | None = Field(None, description="Truncate above this value, after the shift; inclusive.")
    lower_tail: float | None = Field(None, ge=0, lt=1, description="Truncate at idf(lower_tail).")
    upper_tail: float | None = Field(None, ge=0, lt=1, description="Truncate at idf(1 - upper_tail).")
    round: str | None = Field(
        None, description="Round after truncating: `nearest` (halves go up), `down` or `up`."
    )
    round_to: Positive | None = Field(None, description="Round to a multiple of this; 1 by default.")
    clamp_lower: Real | None = Field(None, description="Last of all, a value below this becomes this.")
    clamp_upper: Real | None = Field(None, description="Last of all, a value above this becomes this.")

    @abstractmethod
    def law(self) -> Law:
        """The law before any modifier."""

    def moments(self) -> Moments | None:
        """The mean and variance, infinite where they do not exist; None leaves them to the law."""
        return None

    def usual(self) -> "Distribution":
        """The same distribution and modifiers, in the form that `law`, `moments` and the methods read."""
        if (value := self.constant()) is None:
            return self
        return Constant(name=self.name, value=value, **{field: getattr(self, field) for field in MODIFIERS})

    def stated_moments(self) -> Moments | None:
        """`moments`, however the distribution was stated."""
        return self.usual().moments()

    def constant(self) -> float | None:
        """The one value, if the parameters leave no spread."""
        return None

    def implied_parameters(self) -> Mapping[str, Any]:
        """The other alternatives' values, beyond the mean and sd. They are only shown."""
        return {}

    def value_labels(self) -> Sequence[str] | None:
        """The label of each value 0, 1, 2…, if the values stand for texts."""
        return None

    @classmethod
    def estimator(cls) -> Estimator | None:
        """How to fit it to observations, if it can be. Like `moments`, this may use any maths."""
        return None

    def check(self) -> None:
        """Raise `InvalidInput` if the parameters disagree with one another."""

    @classmethod
    @functools.cache
    def parameters(cls) -> list[str]:
        own = [field for field in cls.model_fields if field not in Distribution.model_fields]
        # A base class declares mean and sd, but they belong after the parameters that they stand in for.
        others = {field for group in cls.alternatives if group != ("mean", "sd") for field in group}
        return sorted(own, key=lambda field: bool(others) and field in {"mean", "sd"} - others)

    @classmethod
    def unknown_field(cls, field: str) -> str:
        # The model has no name yet, but its file has.
        meanings = parameter_synonyms(cls.__module__.rpartition(".")[2])
        refusal = unknown("parameter", field, [*cls.parameters(), *MODIFIERS], meanings)
        return refusal + parameter_advice(field, cls.parameters())

    @field_validator("round")
    @classmethod
    def _known_rounding(cls, name: str) -> str:
        return canonical_name("rounding", name, ROUNDINGS)

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if self.alternatives:
            self._settle_alternatives()
        self._check_modifiers()
        self._check_as_stated()
        return self

    def _check_as_stated(self) -> None:
        self.check()

    def _check_modifiers(self) -> None:
        for bound in ("lower", "upper"):
            if getattr(self, bound) is not None and getattr(self, bound + "_tail") is not None:
                raise InvalidInput(f"Give {bound} or {bound}_tail, not both.", pointer_to(bound + "_tail"))
        if (self.lower_tail or 0.0) + (self.upper_tail or 0.0) >= 1.0:
            raise InvalidInput(
                "lower_tail and upper_tail leave nothing. Keep their sum below 1.", "/upper_tail"
            )
        if self.round_to is not None and self.round is None:
            raise InvalidInput("round_to needs a direction. Add round: nearest, down or up.", "/round")
        if self.clamp_lower is not None and self.clamp_upper is not None:
            require(self.clamp_lower <= self.clamp_upper, "clamp_upper", "be at least clamp_lower")

    def _settle_alternatives(self) -> None:
        """Find the group that was given, and clear the defaults of the others."""
        fields = dict.fromkeys(field for group in self.alternatives for field in group)
        given = [f for f in fields if f in self.model_fields_set and getattr(self, f) is not None]
        fitting = [group for group in self.alternatives if set(given) <= set(group)]
        for group in fitting:
            if all(getattr(self, field) is not None or field in self.optional for field in group):
                self.__dict__.update({field: None for field in fields if field not in group})
                return
        lacking = [field for group in fitting for field in group if getattr(self, field) is None]
        choices = ", or ".join(" and ".join(group) for group in self.alternatives)
        raise InvalidInput(
            f"{self.name} takes exactly one of: {choices}. The request has {' and '.join(given) or 'none'}.",
            pointer_to(lacking[0] if lacking else given[-1]),
        )

    def to_json(self) -> dict[str, Any]:
        """The name, the parameters and the modifiers that are set."""
        values = self.__dict__
        return {
            key: values[key] for key in ("name", *self.parameters(), *MODIFIERS) if values[key] is not None
        }

    def restated(self, parameters: Mapping[str, Any]) -> dict[str, Any]:
        """The JSON, with these parameters in place of the alternative that was given."""
        replaced = {field for group in self.alternatives for field in group}
        return {key: value for key, value in self.to_json().items() if key not in replaced} | dict(parameters)


#: In the order in which they apply.
MODIFIERS = tuple(field for field in Distribution.model_fields if field != "name")


class Constant(Distribution):
    """What a distribution with no spread comes to. It keeps that name, and takes one uniform a variate."""

    value: float

    def law(self) -> Law:
        return constant(self.value)


def replaceable(description: str, **rules: Any) -> Any:
    """A usual parameter that an alternative may stand in for. Its type holds in the `usual` form."""
    return Field(None, description=description, **rules)


def checked_weights(weights: list[float] | None, beside: Sized, what: str) -> Floats:
    """One weight for each of `beside`, equal by default."""
    if weights is None:
        return floats([1.0] * len(beside))
    require(len(weights) == len(beside), "weights", f"have {len(beside)} entries, one for each {what}")
    require(any(weights), "weights", "have an entry above 0")
    return floats(weights)


def reciprocal_or(value: float | None, reciprocal: float | None) -> float:
    """A scale from whichever of itself and its rate was given."""
    if value is None:
        assert reciprocal is not None
        return 1.0 / reciprocal
    return value
