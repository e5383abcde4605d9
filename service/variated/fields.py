"""The input rules that every request model shares: what is forgiven, what is refused, and in which words."""

import functools
import json
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from types import NoneType, UnionType
from typing import Annotated, Any, NamedTuple, TypeVar, Union, get_args, get_origin

from pydantic import BaseModel, ConfigDict, ValidationError, ValidationInfo, model_validator
from pydantic_core import ErrorDetails

from variated.errors import Fault, InvalidInput
from variated.hints import Synonyms, nearest, number_remedy
from variated.limits import DEFAULT_LIMITS, Limits

MAX_SAFE_INTEGER = 2**53 - 1
_MOST_FAULTS = 10
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,4})?", re.ASCII)
_BOUND_WORDS = {"ge": "at least", "gt": "above", "le": "at most", "lt": "below"}
_BOUND_ERRORS = {"greater_than", "greater_than_equal", "less_than", "less_than_equal"}
_WANTED = {
    "model_type": "a JSON object",
    "dict_type": "a JSON object",
    "list_type": "a list",
    "int_from_float": "a whole number",
    "finite_number": "a finite number",
    "float_type": "a finite number",
    "bool_parsing": "true or false",
    "bool_type": "true or false",
    "string_type": "text in quotes",
}
#: The models that have a field of each name.
_HOMES: dict[str, list[type["Model"]]] = {}


class Kind(NamedTuple):
    """A field's innermost type, how many lists enclose it, and whether it must be given."""

    item: Any
    depth: int
    required: bool


class Model(BaseModel):
    """Base of every request object. Validators raise `InvalidInput` with a pointer relative to the object."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        for field in cls.model_fields:
            _HOMES.setdefault(field, []).append(cls)

    @classmethod
    def unknown_field(cls, field: str) -> str:
        """The refusal of a field that this model lacks."""
        return unknown("field", field, cls.model_fields)

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: Any, info: ValidationInfo) -> Any:
        data = unboxed(data)
        if not isinstance(data, dict):
            return data
        kinds = field_kinds(cls)
        most_entries = limits_of(info).max_entries
        tidied = {}
        for field, value in data.items():
            kind = kinds.get(field)
            absent = value is None or (type(value) is list and not value and not (kind and kind.required))
            # Generated clients send the fields of other distributions too, as null or [].
            if absent and field in _HOMES:
                continue
            if kind is None:
                raise InvalidInput(cls.unknown_field(field) + _misplacement(cls, field), pointer_to(field))
            if kind.depth:
                tidied[field] = _tidy_list(field, value, kind.item, kind.depth, most_entries)
            elif type(value) is kind.item and kind.item is not str:
                tidied[field] = value
            else:
                tidied[field] = _tidy_scalar(field, unboxed(value), kind.item)
        return tidied


M = TypeVar("M", bound=BaseModel)


def parse(model: type[M], data: Any, limits: Limits = DEFAULT_LIMITS) -> M:
    """Validate decoded JSON, or raise `InvalidInput` with a pointer to each fault."""
    try:
        return model.model_validate(data, context=limits)
    except ValidationError as error:
        details = error.errors(include_url=False)[:_MOST_FAULTS]
        faults = [fault for detail in details for fault in _faults(model, detail)][:_MOST_FAULTS]
        raise InvalidInput(" ".join(fault.detail for fault in faults), faults=faults) from None


def limits_of(info: ValidationInfo) -> Limits:
    """The limits that `parse` was given."""
    limits: Limits = info.context or DEFAULT_LIMITS
    return limits


@functools.cache
def field_kinds(model: type[BaseModel]) -> Mapping[str, Kind]:
    kinds = {}
    for name, field in model.model_fields.items():
        item: Any = field.annotation
        depth = 0
        while (origin := get_origin(item)) in (Union, UnionType, Annotated, list):
            depth += origin is list
            item = next(argument for argument in get_args(item) if argument is not NoneType)
        kinds[name] = Kind(item, depth, field.is_required())
    return kinds


def as_text(value: Any) -> Any:
    """A number or truth value as JSON writes it, for a field of texts. Anything else is left as it is."""
    if isinstance(value, float) and value.is_integer() and abs(value) <= MAX_SAFE_INTEGER:
        value = int(value)
    is_plain = isinstance(value, int | float) and abs(value) < 1e300
    return json.dumps(value) if is_plain else value


def unboxed(value: Any) -> Any:
    """R's jsonlite sends every scalar as a one-element array."""
    return value[0] if type(value) is list and len(value) == 1 else value


def canonical_name(what: str, name: str, known: Iterable[str], pointer: str = "") -> str:
    """Match a distribution, generator or method name in any letter case, with `-` or spaces for `_`."""
    if name in known:
        return name
    tidied = "_".join(name.lower().replace("-", " ").split())
    if tidied not in known:
        raise InvalidInput(unknown(what, name, known), pointer)
    return tidied


def unknown(what: str, name: str, known: Iterable[str], meanings: Synonyms | None = None) -> str:
    choices = sorted(known)
    hint = f" Did you mean '{near}'?" if (near := nearest(name, choices, meanings)) else ""
    listing = f" The choices are {', '.join(choices)}." if choices else " Leave it out."
    return f"Unknown {what} {shown(name)}.{hint}{listing}"


def shown(value: Any) -> str:
    """A user's value, short and escaped, in JSON's words, for a message."""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    if isinstance(value, int) and value.bit_length() > 128:
        return "a huge number"
    if value is None or isinstance(value, int | float):
        return json.dumps(value)
    text = repr(value[:80] if isinstance(value, str) else str(value))
    return text if len(text) <= 60 else text[:57] + "..."


def pointer_to(*path: str | int) -> str:
    """An RFC 6901 pointer."""
    parts = (str(part)[:128].encode(errors="replace").decode() for part in path)
    return "".join("/" + part.replace("~", "~0").replace("/", "~1") for part in parts)


def _misplacement(model: type[Model], field: str) -> str:
    homes = _HOMES.get(field, ())
    inner = field_kinds(model).get("distribution")
    if inner and any(issubclass(home, inner.item) for home in homes):
        return " A distribution's name and parameters go inside distribution."
    holders = (field_kinds(home).get("distribution") for home in homes)
    if field != "distribution" and any(kind and issubclass(model, kind.item) for kind in holders):
        return f" {field} goes beside distribution, not inside it."
    return ""


def _tidy_list(field: str, value: Any, item: Any, depth: int, most_entries: int) -> list[Any]:
    entries = value if isinstance(value, list) else [value]
    size = len(entries) if depth == 1 else sum(len(row) if type(row) is list else 1 for row in entries)
    if size > most_entries:
        raise InvalidInput(
            f"{field} has {size:,} entries and the limit is {most_entries:,}. Send fewer.", pointer_to(field)
        )
    if depth > 1:
        return [_tidy_list(field, row, item, depth - 1, most_entries) for row in entries]
    if item not in (int, float, str) or set(map(type, entries)) <= ({int, item} - {str}):
        return entries
    return [_tidy_scalar(field, unboxed(entry), item, index) for index, entry in enumerate(entries)]


def _tidy_scalar(field: str, value: Any, item: Any, *index: int) -> Any:
    if item is int and type(value) is str and value.isascii() and value.isdigit() and len(value) < 40:
        return int(value)
    if item is str and isinstance(value, str) and not value.isascii():
        try:
            value.encode()
        except UnicodeEncodeError:
            problem = f"{field} holds half of a surrogate pair. Send whole Unicode characters."
            raise InvalidInput(problem, pointer_to(field, *index)) from None
    if item not in (int, float) or (isinstance(value, int | float) and not isinstance(value, bool)):
        return value
    if isinstance(value, str) and len(value) <= 400 and _NUMBER.fullmatch(text := value.strip()):
        if item is float:
            return float(text)
        exact = Decimal(text)
        if exact == exact.to_integral_value() and exact.adjusted() < 40:
            return int(exact)
    wanted = "a whole number" if item is int else "a finite number"
    problem = f"{field} must be {wanted}, not {shown(value)}."
    if isinstance(value, str):
        problem += number_remedy(field, value)
    raise InvalidInput(problem, pointer_to(field, *index))


def _faults(model: type[BaseModel], error: ErrorDetails) -> list[Fault]:
    pointer = pointer_to(*error["loc"])
    cause = error.get("ctx", {}).get("error")
    if isinstance(cause, InvalidInput):
        return [Fault(pointer + fault.pointer, fault.detail) for fault in cause.faults]
    field = next((part for part in reversed(error["loc"]) if isinstance(part, str)), "The request")
    given = shown(error["input"])
    if error["type"] == "missing":
        return [Fault(pointer, f"{field} is required. Add it.")]
    if error["type"] in _BOUND_ERRORS:
        return [Fault(pointer, f"{field} must be {_supported_range(model, field, error)}, not {given}.")]
    if error["type"] in _WANTED:
        return [Fault(pointer, f"{field} must be {_WANTED[error['type']]}, not {given}.")]
    rule = error["msg"].removeprefix("Input ").removeprefix("List ").replace(" after validation", "")
    return [Fault(pointer, f"{field} {rule}; got {given}.")]


def _supported_range(model: type[BaseModel], field: str, error: ErrorDetails) -> str:
    """Both ends of the range where the model declares them; pydantic reports only the one that was passed."""
    bounds = dict(error.get("ctx", {}))
    if error["loc"][0] == field:
        bounds = field_bounds(model, field) or bounds
    ends = " and ".join(f"{words} {bounds[key]!r}" for key, words in _BOUND_WORDS.items() if key in bounds)
    return f"positive ({ends})" if 0 < bounds.get("ge", 0) < 1 else ends


def field_bounds(model: type[BaseModel], field: str) -> dict[str, float]:
    """The `ge`, `gt`, `le` and `lt` declared on a number, or on the entries of a list of numbers."""
    declared = model.model_fields[field]
    pending: list[Any] = [declared.annotation, *declared.metadata]
    bounds: dict[str, float] = {}
    while pending:
        part = pending.pop()
        if get_origin(part) is not None:
            pending += get_args(part)
        elif not isinstance(part, type):
            pending += getattr(part, "metadata", [])
            bounds |= {key: getattr(part, key) for key in _BOUND_WORDS if hasattr(part, key)}
    return bounds


def require(holds: bool, field: str, rule: str) -> None:
    if not holds:
        raise InvalidInput(f"{field} must {rule}.", pointer_to(field))
