"""Two inputs share a stream only if one asks to."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from variated.errors import InvalidInput
from variated.fields import pointer_to, shown
from variated.sampling.address import stream_number
from variated.studies.recipes import named_streams


class _Claim(NamedTuple):
    """One input's or column's use of a stream."""

    stream: int
    stream_name: str | None
    asked: bool
    input: str
    user: str
    pointer: str


def check_streams(inputs: Mapping[str, Any], scenarios: Mapping[str, Mapping[str, Any]]) -> list[str]:
    """Refuse sharing that nobody asked for. Returns warnings."""
    base = _by_stream(inputs, "/inputs")
    for claims in base.values():
        _check_sharing(claims)
    sobol = _sobol_designs(inputs, "/inputs")
    _check_one_sobol(sobol)
    warnings = []
    for scenario, replaced in scenarios.items():
        kept = [claim for claim in sobol if claim.input not in replaced]
        _check_one_sobol(kept + _sobol_designs(replaced, pointer_to("scenarios", scenario)))
        for stream, claims in _by_stream(replaced, pointer_to("scenarios", scenario)).items():
            _check_sharing([claim for claim in base.get(stream, ()) if claim.input not in replaced] + claims)
        warnings += [
            f"Scenario {shown(scenario)} moves input {shown(name)} to another stream, so it loses its common "
            "random numbers. A scenario replaces an input whole: repeat its stream_name."
            for name, definition in replaced.items()
            if _chooses_stream(inputs[name]) and not _chooses_stream(definition)
        ]
    return warnings


def _sobol_designs(inputs: Mapping[str, Any], pointer: str) -> list[_Claim]:
    """The first column of each."""
    designs = {name: each for name, each in inputs.items() if each.get("design") == "sobol"}
    return [next(_claims(name, each, pointer + pointer_to(name))) for name, each in designs.items()]


def _check_one_sobol(designs: list[_Claim]) -> None:
    """Every Sobol design scrambles the same points, so other streams do not make two independent."""
    for claim in designs[1:]:
        if claim.stream != designs[0].stream:
            raise InvalidInput(
                f"Inputs {shown(designs[0].input)} and {shown(claim.input)} are both Sobol designs, so their "
                "rows would be dependent. Put their columns in one input, or use latin_hypercube for one.",
                claim.pointer.removesuffix("/columns/0") + "/design",
            )


def _by_stream(inputs: Mapping[str, Any], pointer: str) -> dict[int, list[_Claim]]:
    claims = defaultdict(list)
    for name, definition in inputs.items():
        for claim in _claims(name, definition, pointer + pointer_to(name)):
            claims[claim.stream].append(claim)
    return claims


def _claims(name: str, definition: Mapping[str, Any], pointer: str) -> Iterator[_Claim]:
    named, asked = named_streams(name, definition), _chooses_stream(definition)
    if "columns" not in definition:
        yield _Claim(*_stream_of(named), asked, name, f"input {shown(name)}", pointer)
    for index, column in enumerate(definition.get("columns", ())):
        user = f"column {shown(column['name'])} of input {shown(name)}"
        stream = _stream_of(named["columns"][index])
        yield _Claim(*stream, asked or _chooses_stream(column), name, user, f"{pointer}/columns/{index}")


def _chooses_stream(definition: Mapping[str, Any]) -> bool:
    return "stream" in definition or "stream_name" in definition


def _stream_of(choice: Mapping[str, Any]) -> tuple[int, str | None]:
    if "stream" in choice:
        return choice["stream"], None
    return stream_number(choice["stream_name"]), unicodedata.normalize("NFC", choice["stream_name"])


def _check_sharing(claims: list[_Claim]) -> None:
    unasked = [claim for claim in claims if not claim.asked]
    named = [claim for claim in claims if claim.stream_name is not None]
    for claim in named:
        if claim.stream_name != named[0].stream_name:
            cause = f"their names both hash to stream {claim.stream}"
            raise _dependent(named[0], claim, cause)
    if len(unasked) > 1:
        raise _dependent(unasked[0], unasked[1], f"both use the stream named {shown(unasked[0].stream_name)}")


def _dependent(first: _Claim, second: _Claim, cause: str) -> InvalidInput:
    return InvalidInput(
        f"The {first.user} and the {second.user} would get the same uniforms, because {cause}. "
        "Rename one, or give it a stream_name of its own.",
        second.pointer,
    )
