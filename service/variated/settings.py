"""Everything an operator can set. Each field is the environment variable `VARIATED_` + its name."""

import os
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from variated.errors import InvalidInput
from variated.fields import unknown
from variated.limits import Limits
from variated.registry.keys import read_keys

PREFIX = "VARIATED_"
_MIB = 2**20
_CLIENT_SETTINGS = ("url", "key")


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, allow_inf_nan=False)

    host: str = Field("127.0.0.1", description="Address to listen on")
    port: int = Field(8000, ge=0, le=65535, description="Port to listen on; 0 picks a free one")
    workers: int = Field(1, ge=1, le=256, description="Server processes")

    database_url: str | None = Field(None, repr=False, description="Where registered streams are kept")
    api_keys: str = Field("", repr=False, description="Bearer keys, as owner:key pairs")
    api_keys_file: Path | None = Field(None, description="A file of owner:key pairs")
    cors_origins: Annotated[list[str], NoDecode] = Field([], description="Origins whose pages may call")

    max_body_bytes: int = Field(32 * _MIB, ge=1, description="Bytes in a request body")
    max_manifest_bytes: int = Field(4096 * _MIB, ge=1, description="Bytes in an imported manifest")
    max_downloads: int = Field(32, ge=1, description="Large replies in progress in one worker")
    max_jobs: int = Field(4, ge=1, description="Long computations at once in one worker")
    max_waiting: int = Field(256, ge=0, description="Requests in each queue of one worker")
    queue_seconds: float = Field(10, gt=0, description="How long a queue may stand still before 503")
    stall_seconds: float = Field(30, gt=0, description="How long a transfer may stand still")
    # Longer than the pools of Go (90 s), OkHttp (300 s) and common load balancers (600 s) keep an idle
    # connection, so that the client closes first and never writes to a socket the server just closed.
    keep_alive_seconds: int = Field(620, ge=1, description="How long an idle connection is kept")
    shutdown_seconds: int = Field(8, ge=0, description="How long replies may go on after SIGTERM")

    log_format: Literal["auto", "json", "text"] = Field("auto", description="`auto` is text on a terminal")
    access_log: bool = Field(True, description="Log one line for each request")

    @field_validator("cors_origins", mode="before")
    @classmethod
    def _split_origins(cls, given: Any) -> Any:
        if not isinstance(given, str):
            return given
        origins = [origin.rstrip("/").lower() for origin in given.replace(",", " ").split()]
        if not all(origin == "*" or origin.startswith(("http://", "https://")) for origin in origins):
            raise ValueError("give origins such as https://lab.example.org, separated by commas")
        return origins

    @cached_property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.model_fields})

    @cached_property
    def keys(self) -> dict[str, str]:
        """The owner of each bearer key."""
        return read_keys(self.api_keys, self.api_keys_file)


def load_settings(**overrides: Any) -> Settings:
    """Read the environment, or raise `InvalidInput` naming each bad variable but not its value."""
    try:
        return Settings(**overrides)
    except ValidationError as error:
        faults = (
            f"{PREFIX}{str(fault['loc'][0]).upper()}: {fault['msg'].removeprefix('Value error, ')}."
            for fault in error.errors()
        )
        raise InvalidInput(" ".join(faults)) from None


def stray_variables() -> list[str]:
    """A warning for each `VARIATED_*` variable that the server does not read, as it may be misspelt."""
    known = [name.lower() for name in Settings.model_fields]
    given = [name.removeprefix(PREFIX).lower() for name in os.environ if name.startswith(PREFIX)]
    strays = [
        name for name in given if name not in (*known, *_CLIENT_SETTINGS) and not name.startswith("test_")
    ]
    return [unknown(f"{PREFIX}* setting", name, known).partition(" The choices")[0] for name in strays]
