"""Path convertors, so that one route serves all of an operation's formats.

`/v1/variates{format:values}` takes the suffixes of one column, and `{format:table}` those of several.
A path parameter just before the suffix is written `{name:stem}`.
"""

import re
from collections.abc import Sequence

from starlette.convertors import Convertor, StringConvertor, register_url_convertor

from variated.formats.media import ALL_FORMATS, TABLE_FORMATS, Format


class Suffix(Convertor[Format]):
    def __init__(self, formats: Sequence[Format]) -> None:
        self.formats = {format.suffix: format for format in formats}
        self.regex = "|".join(map(re.escape, self.formats))  # type: ignore[misc]

    def convert(self, value: str) -> Format:
        return self.formats[value]

    def to_string(self, value: Format) -> str:
        return value.suffix


class _Stem(StringConvertor):
    regex = "[^/]+?"


register_url_convertor("values", Suffix(ALL_FORMATS))
register_url_convertor("table", Suffix(TABLE_FORMATS))
register_url_convertor("stem", _Stem())
