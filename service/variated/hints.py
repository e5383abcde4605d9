"""Guesses at what a user meant. They are only ever shown, never acted on."""

import difflib
import re
from collections.abc import Sequence

# Other libraries' words for ours, the likeliest first. Spelling alone would offer `mean` for a rate.
_SYNONYMS = {
    word: ours.split()
    for words, ours in {
        "lambda lam": "rate mean",
        "mu loc": "mean location",
        "rate scale": "mean",
        "sigma std stdev stddev": "sd",
        "meanlog": "mu",
        "sdlog": "sigma",
        "alpha k": "shape",
        "shape1": "alpha",
        "shape2": "beta",
        "a low": "min alpha",
        "b high": "max beta",
        "nu dof": "df",
        "prob probability": "p p_success",
        "probs probabilities": "weights",
        "n size num samples trials": "count n",
        "x q u p points": "at",
        "rng": "generator",
        "t": "student",
    }.items()
    for word in words.split()
}
_NUMBER_SLIPS = [
    (re.compile(pattern, re.IGNORECASE), remedy)
    for pattern, remedy in [
        (",", "Write a decimal point, not a decimal comma (2.5), and no thousands separators."),
        (r"^\s*$", "Give it a value, or leave it out."),
        (r"^\s*[-+]?inf", "For no bound, leave the field out."),
        (r"^\s*[−–]", "Write the minus sign as -."),
        (r"\d\s*[; ]\s*\d", "Separate the entries of a list with commas."),
        (r"\d", "Write a plain number such as 12, 0.5 or 1e6."),
    ]
]


def nearest(name: str, choices: Sequence[str]) -> str | None:
    name = name[:64].lower()
    synonyms = [choice for choice in _SYNONYMS.get(name, ()) if choice in choices]
    shortened = sorted((choice for choice in choices if len(name) > 2 and choice.startswith(name)), key=len)
    return next(iter(synonyms or shortened or difflib.get_close_matches(name, choices, n=1)), None)


def number_remedy(field: str, text: str) -> str:
    """How to mend text that is not a number, with a leading space; or nothing."""
    if field == "stream" and text[:1].isalpha():
        return " Give a name as stream_name."
    return next((f" {remedy}" for pattern, remedy in _NUMBER_SLIPS if pattern.search(text[:80])), "")
