"""Commas and points that mean one thing in English and another in German."""

import functools
import re
from collections.abc import Sequence

from pydantic import BaseModel

from variated.distributions import CATALOGUE
from variated.errors import InvalidInput
from variated.fields import field_kinds, pointer_to, shown

_ONE_NUMBER = re.compile(r"[-+]?(\d+|\d{1,3}(\.\d{3})+),\d+([eE][-+]?\d+)?|[-+]?\d{1,3}(,\d{3})+(\.\d+)?")
_LOOSE_SEPARATOR = re.compile(r"[,;]?\s+|;")
# Nobody writes an entry as 05 or 000, unless the whole list is padded with zeros.
_SPLIT_NUMBER = re.compile(r"(?<![\d.])\d+,0\d+")
_PADDED = re.compile(r"\s*0\d")
_THOUSANDS = re.compile(r'"(\w{1,64})"\s*:[\s\[]*"?([1-9]\d{0,2})\.000(?![\deE])')


def check_commas(field: str, texts: Sequence[str]) -> None:
    """Refuse a list of numbers whose commas may be inside them. `texts` has each repeat of the field."""
    parts = [part for text in texts for part in _LOOSE_SEPARATOR.split(text.strip())]
    doubtful = [part for part in parts if _ONE_NUMBER.fullmatch(part)] if len(parts) > 1 else []
    doubtful += [
        found[0] for text in texts if not _PADDED.match(text) and (found := _SPLIT_NUMBER.search(text))
    ]
    if doubtful:
        raise InvalidInput(
            f"In {field}, the comma in {shown(doubtful[0])} may be a decimal comma, a thousands separator or "
            f"the end of an entry. Write decimal points and one plain list, as in {field}=1.5,2.5,1200.",
            pointer_to(*field.split(".")),
        )


def thousands_warnings(json_text: str, model: type[BaseModel]) -> list[str]:
    """For each whole number of the request that is written like 10.000, which is ten."""
    if ".000" not in json_text:
        return []
    found = {
        field: digits for field, digits in _THOUSANDS.findall(json_text) if field in _whole_fields(model)
    }
    return [
        f"{field} {digits}.000 was read as {digits}. If the point separates thousands, write {digits}000."
        for field, digits in found.items()
    ]


@functools.cache
def _whole_fields(model: type[BaseModel]) -> set[str]:
    models, names = [model, *CATALOGUE.values()], set()
    for each in models:
        for field, kind in field_kinds(each).items():
            if kind.item is int and not kind.depth:
                names.add(field)
            elif isinstance(kind.item, type) and issubclass(kind.item, BaseModel) and kind.item not in models:
                models.append(kind.item)
    return names
