"""What a fit is asked."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, model_validator

from variated.distributions import CATALOGUE
from variated.errors import InvalidInput
from variated.fields import MAX_SAFE_INTEGER, Model, canonical_name, require

Observation = Annotated[float, Field(ge=-1e150, le=1e150)]


def _candidate(text: str) -> str:
    """A name or alias, or two joined by +."""
    known = {alias: name for name, model in CATALOGUE.items() for alias in (name, *model.aliases)}
    parts = text.split("+")
    if len(parts) > 2:
        raise InvalidInput("A fitted mixture has two components, as in gamma+weibull.")
    return "+".join(known[canonical_name("distribution", part, known)] for part in parts)


Candidates = Annotated[list[Annotated[str, AfterValidator(_candidate)]], Field(max_length=100)]
_Reading = Annotated[
    str, AfterValidator(lambda name: canonical_name("whole_numbers", name, ("counts", "measurements")))
]


class FitRequest(Model):
    """Observations, to find their distribution."""

    data: list[Observation] | None = Field(None, description="The observations, in the order observed")
    labels: list[str] | None = Field(None, description="In place of `data`: observations that are texts")
    censored: list[Annotated[int, Field(ge=0, le=1)]] | None = Field(
        None, description="For each of `data`: 1 if the true value is beyond the one observed, else 0"
    )
    candidates: Candidates | None = Field(
        None, description="Names to try, or pairs such as `gamma+weibull`; by default all that suit the data"
    )
    resolution: float | None = Field(
        None, ge=0, le=1e150, description="The step that the data were rounded to; detected if absent"
    )
    whole_numbers: _Reading | None = Field(
        None, description="Whether whole numbers are `counts` or rounded `measurements`; guessed if absent"
    )
    resamples: int = Field(199, ge=0, le=9999, description="For each p-value; 0 skips them")
    seed: int = Field(0, ge=0, le=MAX_SAFE_INTEGER, description="For the resamples")

    @model_validator(mode="before")
    @classmethod
    def _flags_as_numbers(cls, data: Any) -> Any:
        if isinstance(data, dict) and isinstance(flags := data.get("censored"), list):
            return data | {"censored": [int(flag) if isinstance(flag, bool) else flag for flag in flags]}
        return data

    @model_validator(mode="after")
    def _check_together(self) -> Self:
        if (self.data is None) == (self.labels is None):
            raise InvalidInput("Give the observations as either data (numbers) or labels (texts).", "/data")
        for field in ("censored", "resolution", "whole_numbers"):
            require(self.labels is None or getattr(self, field) is None, field, "go with data, not labels")
        if self.data and self.censored:
            size = len(self.data)
            require(len(self.censored) == size, "censored", f"have {size:,} entries, one for each of data")
            require(not all(self.censored), "censored", "have a 0: with every value censored, nothing fits")
        return self
