"""The response that carries random vectors."""

from pydantic import BaseModel, Field

from variated.api.schemas.values import ColumnValues, NextOffset, Warnings
from variated.sampling.vectors import VectorRecipe


class Vectors(BaseModel):
    """Random vectors, one to a row."""

    recipe: VectorRecipe = Field(description="Post this unchanged to get the same vectors")
    next: VectorRecipe = Field(description="Post this to get the vectors that follow")
    next_offset: NextOffset
    warnings: Warnings = None
    columns: list[ColumnValues] = Field(description="The entries x0, x1 and so on, each across all vectors")
