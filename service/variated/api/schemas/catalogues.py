"""Responses that list what the service has."""

from pydantic import BaseModel, Field

from variated.distributions import Distribution
from variated.sampling import Address


class ParameterEntry(BaseModel):
    """One parameter of a distribution. The bounds of a list apply to its entries."""

    name: str = Field(description="The field's name")
    type: str = Field(description="`number`, `integer`, `string` or `distribution`")
    depth: int = Field(description="0 for one value, 1 for a list, 2 for a matrix")
    required: bool = Field(description="Whether it must be given")
    description: str = Field(description="What it means")
    default: float | None = Field(None, description="Its value when absent")
    minimum: float | None = Field(None, description="It is at least this")
    exclusive_minimum: float | None = Field(None, description="It is above this")
    maximum: float | None = Field(None, description="It is at most this")
    exclusive_maximum: float | None = Field(None, description="It is below this")


class DistributionEntry(BaseModel):
    """One distribution of the catalogue."""

    name: str = Field(description="Its name")
    aliases: list[str] = Field(description="Its other names")
    discrete: bool = Field(description="Whether it has masses rather than a density")
    description: str = Field(description="Its definition")
    parameters: list[ParameterEntry] = Field(
        description="Besides shift and truncation, which all distributions take"
    )
    alternatives: list[list[str]] = Field(description="Groups of parameters, of which exactly one is given")
    example: Distribution = Field(description="A valid distribution object")


class DistributionList(BaseModel):
    """Every distribution."""

    distributions: list[DistributionEntry] = Field(description="In order of name")


class GeneratorEntry(BaseModel):
    """One source of uniforms."""

    name: str = Field(description="The value of `generator`")
    description: str = Field(description="Its definition")
    teaching: bool = Field(description="Whether it is only for teaching and for reproducing old studies")
    seed_min: int = Field(description="The least seed")
    seed_max: int = Field(description="The greatest seed")
    streams: int = Field(description="How many streams it has")
    substreams: int = Field(description="How many substreams each stream has")
    example: Address = Field(description="Fields to add to a recipe")


class GeneratorList(BaseModel):
    """Every generator."""

    generators: list[GeneratorEntry] = Field(description="The default comes first")
