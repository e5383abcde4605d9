"""A client of the HTTP API. It loads none of the sampling code, so importing it compiles nothing."""

import json
import os
from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, Literal
from weakref import WeakValueDictionary

import numpy as np

from variated.client import manifests
from variated.client.calls import Body, File, StatelessCalls, content_of
from variated.client.inputs import Input, Replication, Source, Study
from variated.client.responses import read_rows, read_sample, recipe_of
from variated.client.results import DrawWarning, Sample, Table, Values, warn
from variated.client.sources import RemoteSource, study_source
from variated.client.streams import Stream, pages
from variated.client.transport import Transport, encoded, path_to

__all__ = ["Client", "DrawWarning", "Input", "Replication", "Sample", "Stream", "Study", "Table", "Values"]

DEFAULT_URL = "http://127.0.0.1:8000"


class Client(StatelessCalls):
    """Safe across threads and forks, and picklable."""

    def __init__(
        self, url: str | None = None, key: str | None = None, *, timeout: float = 120, retries: int = 6
    ) -> None:
        """`url` and `key` default to the environment's VARIATED_URL and VARIATED_KEY."""
        url = url or os.environ.get("VARIATED_URL") or DEFAULT_URL
        self.__setstate__(Transport(url, key or os.environ.get("VARIATED_KEY"), timeout, retries))

    def __getstate__(self) -> Transport:
        return self._transport

    def __setstate__(self, transport: Transport) -> None:
        self._transport = transport
        self._streams: WeakValueDictionary[str, Stream] = WeakValueDictionary()

    def close(self) -> None:
        self._transport.close()

    def study(self, name: str, version: int | None = None) -> Study:
        """A registered study, fixed at this version or at the latest."""
        path = _study_path(name)
        document = self._transport.request(
            "GET", path, params={} if version is None else {"version": version}
        ).json()
        fixed = {field: document[field] for field in ("version", "digest")}
        return Study(document, partial(study_source, self._transport, path, **fixed))

    def push_study(self, name: str, study: Mapping[str, Any] | File) -> Body:
        """Register a study, from a dict or a JSON or TOML file. Equal content keeps its version."""
        content = study if isinstance(study, Mapping) else content_of(study)
        document = dict(self._transport.request("PUT", _study_path(name), content).json())
        warn(document.get("warnings", ()))
        return document

    def studies(self, prefix: str = "") -> Iterator[Body]:
        return pages(self._transport, "/v1/studies", "studies", prefix=prefix)

    def delete_study(self, name: str) -> None:
        """With all its versions. Harmless if it is gone already."""
        self._transport.delete(_study_path(name))

    def stream(self, name: str, **address: Any) -> Stream:
        """Create a registered stream, or find it again if it was created alike."""
        stream = self.existing_stream(name)
        stream.create(**address)
        return stream

    def existing_stream(self, name: str) -> Stream:
        """A stream by its name alone. Using it raises `NotFound` if there is none."""
        # One object a name, so that a seek reaches every iterator on the stream.
        return self._streams.setdefault(name, Stream(self._transport, name))

    def streams(self, prefix: str = "") -> Iterator[Body]:
        return pages(self._transport, "/v1/streams", "streams", prefix=prefix)

    def export_manifest(self, file: File, prefix: str = "", only: str | None = None) -> None:
        """Write streams and studies, or `only` one of those kinds, to a path or a binary file."""
        manifests.download(self._transport, file, {"prefix": prefix, **({"only": only} if only else {})})

    def import_manifest(self, file: File) -> dict[str, int]:
        """Send the manifest in a path or a binary file, and return the counts of what it did."""
        return manifests.upload(self._transport, file)

    def _sample(self, route: Literal["variates", "arrivals"], body: Body) -> Sample:
        # Arrivals may end before their count.
        expected = body if route == "variates" else {**body, "count": None}
        return self._transport.fetch(
            "POST", f"/v1/{route}.bin", body, lambda reply: read_sample(reply, recipe_of(reply), expected)
        )

    def _vectors(self, body: Body) -> Values:
        return self._transport.fetch(
            "POST", "/v1/vectors.bin", body, lambda reply: Values.of(read_rows(reply, body), recipe_of(reply))
        )

    def _trace(self, body: Body) -> Table:
        reply = self._document("traces", body)
        warn(reply.get("warnings", ()))
        return Table.of(reply, (np.array(column["values"], np.float64) for column in reply["columns"]))

    def _source(self, recipe: Body) -> Source:
        # A copy, so that a later change to the caller's lists changes no value.
        return RemoteSource(self._transport, "/v1/inputs", {}, json.loads(encoded(recipe)))

    def _document(self, route: str, body: Body) -> Body:
        return dict(self._transport.request("POST", f"/v1/{route}", body).json())

    def _columns(self, content: bytes, options: Body) -> Body:
        query = {field: value for field, value in options.items() if value is not None}
        headers = {"Content-Type": "application/octet-stream"}
        return dict(
            self._transport.request("POST", "/v1/columns", content, params=query, headers=headers).json()
        )


def _study_path(name: str) -> str:
    return "/v1/studies/" + path_to("a study", name)
