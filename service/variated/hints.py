"""Guesses at what a user meant. They are only ever shown, never acted on."""

import re
from collections.abc import Mapping, Sequence

#: For each word of another tool, ours that mean the same, the likeliest first.
Synonyms = Mapping[str, Sequence[str]]


def synonyms(table: Mapping[str, str]) -> Synonyms:
    """From a table whose keys and values are each words with spaces between."""
    return {_bare(word): ours.split() for words, ours in table.items() for word in words.split()}


def _bare(name: str) -> str:
    return re.sub(r"[-_. ]", "", name[:64].lower())


_SYNONYMS = synonyms(
    {
        "n size num samples": "count",
        "x q u p points": "at",
        "rng": "generator",
        "inverse": "inversion",
        "ln": "log",
        "floor": "down",
        "ceil ceiling": "up",
        "t student_t": "student",
        "constant fixed": "deterministic",
        "lnorm": "lognormal",
        "nbinom nbinomial negbin negbinomial": "negative_binomial",
        "chi2 chisq": "chi_square",
        "ncx2": "noncentral_chi_square",
        "expon": "exponential",
        "invgamma": "inverse_gamma",
        "invgauss wald": "inverse_gaussian",
        "gengamma": "generalized_gamma",
        "genpareto": "generalized_pareto",
        "foldnorm half_normal halfnorm": "folded_normal",
        "triangle": "triangular",
        "fisk": "loglogistic",
        "rician": "rice",
        "burr12": "burr",
        # These only look like ours.
        "chi noncentral sinh cosh": "",
    }
)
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


def nearest(name: str, choices: Sequence[str], meanings: Synonyms | None = None) -> str | None:
    """The choice that is this name in other words, cut short or mistyped. Looking alike is not enough."""
    name, meanings = _bare(name), meanings or _SYNONYMS
    spelled = {_bare(choice): choice for choice in choices}
    if name in spelled:
        return spelled[name]
    if name in meanings:
        return next((choice for choice in meanings[name] if choice in choices), None)
    longer = sorted(choice for choice in spelled if len(name) > 2 and choice.startswith(name))
    if longer:
        return spelled[longer[0]] if all(choice.startswith(longer[0]) for choice in longer) else None
    for slips in range(1, min(len(name) // 4, 2) + 1):
        if near := [choice for choice in spelled if _is_mistyped(name, choice, slips)]:
            return spelled[near[0]] if len(near) == 1 else None
    return None


def _is_mistyped(name: str, choice: str, slips: int) -> bool:
    """Another first letter or another digit makes another word: power and lower, sigma2 and sigma."""
    same_digits = re.sub(r"\D", "", name) == re.sub(r"\D", "", choice)
    return name[0] == choice[:1] and same_digits and _within(name, choice, slips)


def _within(one: str, other: str, slips: int) -> bool:
    """Whether so many dropped, added, wrong or swapped letters turn one into the other."""
    while one and one[0] == other[:1]:
        one, other = one[1:], other[1:]
    if one == other or not slips:
        return one == other
    rests = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[1::-1]:
        rests.append((one[2:], other[2:]))
    return any(_within(*rest, slips - 1) for rest in rests)


def number_remedy(field: str, text: str) -> str:
    """How to mend text that is not a number, with a leading space; or nothing."""
    if field == "stream" and text[:1].isalpha():
        return " Give a name as stream_name."
    return next((f" {remedy}" for pattern, remedy in _NUMBER_SLIPS if pattern.search(text[:80])), "")
