"""The usual ways in which people and shells break JSON, each with its remedy."""

import json
import re

from variated.fields import shown

_CONTEXT = 100
_HERE = "\x00"
_QUOTES = 'Use straight double quotes (in Windows shells, escape them as \\" or send a file).'
# Each is matched against the text around the fault, which `_HERE` marks. The first match wins.
_SLIPS = [
    (re.compile(pattern.replace("@", _HERE)), remedy)
    for pattern, remedy in [
        (r"^@$", "The body is empty; send a JSON object."),
        (r"^@--", "Send the JSON itself, not a multipart form (curl -d, not -F)."),
        (r"^@%7[Bb]", "Send the JSON itself, not percent-encoded."),
        (r"^@\S+\.(json|txt)$", "To send a file with curl, write --data-binary @FILE."),
        (r"^@\w+=", "Send a JSON object, or put name=value pairs in the URL of a GET."),
        (r"@```", "Remove the Markdown fence around the JSON."),
        (r"@(//|/\*|#)", "Remove the comment."),
        (r"@['“”‘\\]", _QUOTES),
        (r"@$", "The text ends early. Close every { and [."),
        (r"@(True|False|None|TRUE|FALSE|NULL)", "Write true, false or null, in lower case."),
        (r"\d,@\d{3}\b", "Write no thousands separator, and a decimal point, not a decimal comma (2.5)."),
        (r"\d,@\d", "Write a decimal point, not a decimal comma (2.5)."),
        (r"@,|,\s*@[]}]", "Remove the extra comma."),
        (r"[]}]\s*@\{", "Send one object, or put a comma between the entries of a list."),
        (r"@[-+]?\.|@\+|0@\d|\d@[_^*/]", "Write numbers as 0.5, 7 or 1e6."),
        (r'[]}"\del]\s*@"', "Put a comma before it."),
        (r"[{,:]\s*@[A-Za-z_]", f"Put names and text in quotes. {_QUOTES}"),
    ]
]


def explain(error: json.JSONDecodeError) -> str:
    before = error.doc[max(0, error.pos - _CONTEXT) : error.pos]
    after = error.doc[error.pos : error.pos + _CONTEXT]
    around = before.replace(_HERE, "?") + _HERE + after.replace(_HERE, "?")
    fallback = f"Mend the text near {shown(before[-20:] + after[:20])}."
    remedy = next((remedy for pattern, remedy in _SLIPS if pattern.search(around)), fallback)
    cause = error.msg.removesuffix(" at")
    return f"This is not JSON: {cause} at line {error.lineno}, column {error.colno}. {remedy}"
