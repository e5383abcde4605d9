"""How much one request may ask for. Each limit is also a `VARIATED_*` setting."""

from pydantic import BaseModel, ConfigDict, Field


class Limits(BaseModel):
    model_config = ConfigDict(frozen=True)

    max_values: int = Field(default=10**9, ge=1, description="Values in one response")
    max_uniforms: int = Field(default=4 * 10**9, ge=1, description="Expected uniforms used by one request")
    max_entries: int = Field(default=10**6, ge=1, description="Points in `at`, or entries in a table")
    max_mixture_depth: int = Field(default=8, ge=1, le=32, description="Mixtures inside mixtures")
    max_components: int = Field(default=1000, ge=1, description="Mixture components in all")


DEFAULT_LIMITS = Limits()
