"""From a query string to the JSON that the same request would have as a POST."""

import functools
import re
from collections.abc import Mapping
from typing import Any, get_origin
from urllib.parse import unquote_plus

from pydantic import BaseModel

from variated.distributions import CATALOGUE, Distribution
from variated.errors import InvalidInput, UnreadableInput, located
from variated.fields import Kind, field_kinds, pointer_to, shown
from variated.formats.decoding import decode_json
from variated.formats.grouping import check_commas
from variated.hints import nearest
from variated.sampling import Recipe

# R writes 100000 as 1e+05, and in a query a plus sign stands for a space.
_SPACED_EXPONENT = re.compile(r"(?<=[\d.][eE]) (?=\d)")
# Generated clients write the `parameters` object as parameters[mean], and axios and jQuery a list as at[].
_PARAMETERS = re.compile(r"^parameters\[([\w.]+)\]")
_CSV_WORDS = re.compile(r"/(sep|del|dec|bom)\w*$", re.IGNORECASE)
_JSON_TEXTS = re.compile(r'\s*\[\s*"')
_MEMBER = re.compile(r"\[([A-Za-z]\w*)\]")


@functools.cache
def distribution_kinds() -> Mapping[str, Kind]:
    """The fields of all distributions as one flat object. A whole number in one may be real in another."""
    kinds: dict[str, Kind] = {}
    for model in CATALOGUE.values():
        for field, kind in field_kinds(model).items():
            item = float if field in kinds and kinds[field].item is float else kind.item
            kinds[field] = Kind(item, kind.depth, required=field == "name")
    return kinds


@functools.cache
def is_json(kind: Kind) -> bool:
    """Whether a field is too structured for commas, so that a query holds it as JSON."""
    return kind.depth > 1 or _is_object(kind.item)


def decode_fields(given: dict[str, list[str]], model: type[BaseModel]) -> dict[str, Any]:
    """Where the model has a `distribution`, its parameters stand beside the other fields."""
    kinds = field_kinds(model)
    flat = "distribution" in kinds and kinds["distribution"].item is Distribution
    distribution = _distribution(given.pop("distribution")) if flat and "distribution" in given else None
    data: dict[str, Any] = {} if distribution is None else {"distribution": distribution}
    for field, texts in given.items():
        if field in kinds:
            data[field] = _value(field, texts, kinds[field])
        elif "." in field and (kind := _member_kind(field, kinds)):
            outer, _, member = field.partition(".")
            if outer in given:
                raise _repeated(outer)
            data.setdefault(outer, {})[member] = _value(field, texts, kind)
        elif field == "format":
            problem = "There is no format field. A suffix picks the format, as in /v1/variates.csv."
            raise InvalidInput(problem, "/format")
        elif not flat or not _is_parameter(field, kinds):
            data[field] = texts[0]
        elif distribution is None:
            raise InvalidInput("distribution is required. Add it.", "/distribution")
        else:
            with located("/distribution"):
                if field in distribution:
                    raise _repeated(field)
                distribution[field] = _value(field, texts, distribution_kinds().get(field))
    return data


def with_advice(error: InvalidInput, query: bytes) -> InvalidInput:
    """The same refusal, with the remedy that only a query needs."""
    pointers = [fault.pointer for fault in error.faults]
    if b"+" in query and any(pointer.endswith("/pdf") for pointer in pointers):
        advice = "In a URL, + stands for a space: write a plus sign as %2B."
    elif pointers == ["/distribution"] and b"distribution=" not in query:
        advice = "For example: ?distribution=exponential&mean=2"
    elif "/distribution/n" in pointers and error.detail.startswith("Unknown") and b"count=" not in query:
        advice = "The number of variates is count."
    elif error.detail.startswith("Unknown") and _CSV_WORDS.search(pointers[0]):
        advice = "The fields of .csv are delimiter, decimal and bom."
    elif b"&amp;" in query:
        advice = "Separate the fields with &, not &amp;."
    elif b"?" in query or b";" in query.replace(b"delimiter=;", b""):
        advice = "Separate fields with &, and the entries of a list with commas."
    else:
        return error
    faults = [fault._replace(detail=f"{fault.detail} {advice}") for fault in error.faults]
    return InvalidInput(f"{error.detail} {advice}", faults=faults)


def query_fields(query: bytes) -> dict[str, list[str]]:
    """The text of each field, once for each time that it is given."""
    given: dict[str, list[str]] = {}
    try:
        for pair in filter(None, query.decode().split("&")):
            if "%" in pair or "+" in pair:
                field, _, text = (unquote_plus(part, errors="strict") for part in pair.partition("="))
            else:
                field, _, text = pair.partition("=")
            if field.endswith("]"):
                field = _MEMBER.sub(r".\1", _PARAMETERS.sub(r"\1", field)).removesuffix("[]")
            given.setdefault(field, []).append(text)
    except UnicodeDecodeError:
        raise UnreadableInput("The query is not UTF-8. Percent-encode its UTF-8 bytes.") from None
    return given


def _distribution(texts: list[str]) -> Any:
    if len(texts) > 1:
        raise _repeated("distribution")
    return _json("distribution", texts[0]) if texts[0].startswith("{") else {"name": texts[0]}


def _is_parameter(field: str, others: Mapping[str, Kind]) -> bool:
    """An unknown field goes where its nearest known name is, so that the refusal suggests that name."""
    if field in distribution_kinds():
        return True
    if field in Recipe.model_fields or not field.isidentifier():
        return False
    return nearest(field, [*others, *distribution_kinds()]) not in others


def _value(field: str, texts: list[str], kind: Kind | None) -> Any:
    if kind is None or (kind.depth == 0 and len(texts) == 1 and " " not in texts[0] and not is_json(kind)):
        return texts[0]
    if kind.depth == 0 and len(texts) > 1:
        raise _repeated(field)
    if is_json(kind):
        return _json(field, texts[0]) if len(texts) == 1 else [_json(field, text) for text in texts]
    if kind.item in (int, float):
        texts = [_SPACED_EXPONENT.sub("+", text) if " " in text else text for text in texts]
    if kind.depth == 0:
        return texts[0]
    if kind.item is str:
        return texts if len(texts) > 1 else _text_list(field, texts[0])
    check_commas(field, [text for text in texts if not text.startswith("[")])
    lists = (text[1:-1] if text.startswith("[") and text.endswith("]") else text for text in texts)
    return [entry for text in lists if text for entry in text.split(",")]


def _text_list(field: str, text: str) -> Any:
    """Texts that hold commas are given as JSON, or by repeating the field."""
    if _JSON_TEXTS.match(text):
        return _json(field, text, numeric=False)
    bare = text[1:-1] if text.startswith("[") and text.endswith("]") and text.count("]") == 1 else text
    return [entry.strip() for entry in bare.split(",")]


def _is_object(item: Any) -> bool:
    return get_origin(item) is dict or (isinstance(item, type) and issubclass(item, BaseModel))


def _member_kind(field: str, kinds: Mapping[str, Kind]) -> Kind | None:
    """For a field of an object, as in varying.n or lcg.m."""
    outer, _, member = field.partition(".")
    if (
        outer not in kinds
        or outer == "distribution"
        or kinds[outer].depth
        or not _is_object(kinds[outer].item)
    ):
        return None
    item = kinds[outer].item
    if get_origin(item) is dict:
        return Kind(float, 1, required=False)
    members = distribution_kinds() if item is Distribution else field_kinds(item)
    return members.get(member, Kind(str, 0, required=False))


def _json(field: str, text: str, numeric: bool = True) -> Any:
    try:
        with located(pointer_to(field)):
            return decode_json(_SPACED_EXPONENT.sub("+", text) if numeric else text)
    except UnreadableInput as error:
        raise InvalidInput(f"In a query, write {field} as JSON. {error.detail}", pointer_to(field)) from None


def _repeated(field: str) -> InvalidInput:
    return InvalidInput(f"The field {shown(field)} is repeated. Give it once.", pointer_to(*field.split(".")))
