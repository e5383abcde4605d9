"""Everything an operator can set. Each field is the environment variable `VARIATED_` + its name."""

import os
import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from variated.errors import InvalidInput
from variated.fields import unknown
from variated.limits import Limits
from variated.registry.keys import read_keys

PREFIX = "VARIATED_"
_MIB = 2**20
_CLIENT_SETTINGS = ("url", "key")
_DEFAULT_PORTS = {"http": 80, "https": 443}
# Kubernetes describes each Service to its pods, so one named `variated` or `variated-db` sets our prefix.
_SERVICE_LINK = re.compile(r"(.+_)?(service_(host|port)(_.+)?|port_\d+_(tcp|udp|sctp)(_[a-z]+)?)")
_LINKED_ADDRESS = ("tcp://", "udp://", "sctp://")


class Settings(BaseSettings, Limits):
    model_config = SettingsConfigDict(
        env_prefix=PREFIX, env_ignore_empty=True, allow_inf_nan=False, str_strip_whitespace=True
    )

    host: str = Field("127.0.0.1", description="Address to listen on")
    port: int = Field(8000, ge=0, le=65535, description="Port to listen on; 0 picks a free one")
    uds: Path | None = Field(None, description="A Unix socket to listen on, in place of the host and port")
    root_path: str = Field("", description="The path prefix that a proxy in front removes")
    workers: int = Field(1, ge=1, le=256, description="Server processes")

    database_url: str | None = Field(None, repr=False, description="Where registered streams are kept")
    api_keys: str = Field("", repr=False, description="Bearer keys, as owner:key pairs")
    api_keys_file: Path | None = Field(None, description="A file of owner:key pairs")
    cors_origins: Annotated[list[str], NoDecode] = Field([], description="Origins whose pages may call")

    max_body_bytes: int = Field(32 * _MIB, ge=1, description="Bytes in a request body")
    max_manifest_bytes: int = Field(4096 * _MIB, ge=1, description="Bytes in an imported manifest")
    max_downloads: int = Field(32, ge=1, description="Large responses in progress in one worker")
    max_jobs: int = Field(4, ge=1, description="Long computations at once in one worker")
    max_waiting: int = Field(256, ge=0, description="Requests in each queue of one worker")
    queue_seconds: float = Field(10, gt=0, description="How long a queue may stand still before 503")
    stall_seconds: float = Field(30, gt=0, description="How long a transfer may stand still")
    # Longer than the pools of Go (90 s), OkHttp (300 s) and common load balancers (600 s) keep an idle
    # connection, so that the client closes first and never writes to a socket the server just closed.
    keep_alive_seconds: int = Field(620, ge=1, description="How long an idle connection is kept")
    shutdown_seconds: int = Field(8, ge=0, description="How long responses may go on after SIGTERM")

    log_format: Literal["auto", "json", "text"] = Field("auto", description="`auto` is text on a terminal")
    access_log: bool = Field(True, description="Log one line for each request")

    @field_validator("port", mode="before")
    @classmethod
    def _ignore_service_link(cls, given: Any) -> Any:
        linked = isinstance(given, str) and given.startswith(_LINKED_ADDRESS)
        return cls.model_fields["port"].default if linked else given

    @field_validator("root_path")
    @classmethod
    def _normalize_root_path(cls, given: str) -> str:
        segments = [segment for segment in given.split("/") if segment]
        if not all(re.fullmatch(r"[\w.~@-]+", part, re.ASCII) and part.strip(".") for part in segments):
            raise ValueError("give a path such as /variated, of letters, digits and . _ ~ @ -")
        return "".join(f"/{segment}" for segment in segments)

    @field_validator("cors_origins", mode="before")
    @classmethod
    def _normalize_origins(cls, given: Any) -> Any:
        urls = given.replace(",", " ").split() if isinstance(given, str) else given
        return [url if url == "*" else _origin(url) for url in urls]

    @cached_property
    def limits(self) -> Limits:
        return Limits(**{name: getattr(self, name) for name in Limits.model_fields})

    @cached_property
    def keys(self) -> dict[str, str]:
        """The owner of each bearer key."""
        return read_keys(self.api_keys, self.api_keys_file)


def _origin(url: str) -> str:
    """As a browser writes it: lower case and ASCII, with no path and no default port."""
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in _DEFAULT_PORTS and parts.hostname:
            host = (
                f"[{parts.hostname}]"
                if ":" in parts.hostname
                else ".".join(map(_ascii, parts.hostname.split(".")))
            )
            port = "" if parts.port in (None, _DEFAULT_PORTS[parts.scheme]) else f":{parts.port}"
            return f"{parts.scheme}://{host}{port}"
    raise ValueError("give origins such as https://lab.example.org, separated by commas")


def _ascii(label: str) -> str:
    # Python's `idna` codec would turn ß into ss, which is another domain.
    return label if label.isascii() else "xn--" + label.encode("punycode").decode()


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


def setting_warnings(settings: Settings) -> list[str]:
    """What was set to no effect, such as a misspelt variable."""
    known = [name.lower() for name in Settings.model_fields]
    given = [
        name.removeprefix(PREFIX).lower()
        for name, value in os.environ.items()
        if name.startswith(PREFIX) and not value.startswith(_LINKED_ADDRESS)
    ]
    strays = [
        unknown(f"{PREFIX}* setting", name, known).partition(" The choices")[0]
        for name in given
        if name not in (*known, *_CLIENT_SETTINGS)
        and not (name.startswith("test_") or _SERVICE_LINK.fullmatch(name))
    ]
    return strays + [
        f"{origin} in {PREFIX}CORS_ORIGINS matches no page. List each origin, or give * alone."
        for origin in settings.cors_origins
        if "*" in origin[1:]
    ]
