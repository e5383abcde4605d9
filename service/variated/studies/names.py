"""What a name may hold. Names go in paths, so they are kept to what every proxy and client passes on."""

import unicodedata

from variated.errors import InvalidInput
from variated.fields import shown
from variated.formats.media import ALL_FORMATS

LONGEST_NAME = 128
# A name that ended in one would be taken for another input, asked for in that format.
_FORMAT_SUFFIXES = tuple(format.suffix or ".json" for format in ALL_FORMATS)


def checked_name(what: str, given: str, spaces: bool = False) -> str:
    """The name in NFC, since its other spellings look the same and hash to the same stream number."""
    name = unicodedata.normalize("NFC", given[: 8 * LONGEST_NAME])
    marks = "._-: " if spaces else "._-:"
    fits = all(_is_letter_or_digit(each) or each in marks or _is_vowel_mark(each) for each in name)
    if not (fits and len(name) <= LONGEST_NAME and _is_letter_or_digit(name[:1]) and name[-1] != " "):
        raise InvalidInput(
            f"{shown(given)} cannot name {what}. Use 1 to {LONGEST_NAME} letters, digits"
            f"{', inner spaces' * spaces} and . _ - : and start with a letter or digit."
        )
    return name


def input_name(given: str) -> str:
    name = checked_name("an input", given, spaces=True)
    if name.lower().endswith(_FORMAT_SUFFIXES):
        raise InvalidInput(f"{shown(given)} cannot name an input: it ends like a format. Use _ for the dot.")
    return name


def scenario_name(given: str) -> str:
    return checked_name("a scenario", given, spaces=True)


def _is_letter_or_digit(character: str) -> bool:
    return character.isalpha() or character.isdecimal()


def _is_vowel_mark(character: str) -> bool:
    # Hindi, Thai and other scripts write their vowels as marks.
    return unicodedata.category(character) in ("Mn", "Mc")
