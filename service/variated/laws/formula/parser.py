"""A recursive-descent parser from a formula to a list of operations in postfix order."""

import re
from typing import NamedTuple, NoReturn

from variated.errors import InvalidInput
from variated.fields import shown, unknown

LONGEST_FORMULA = 1000
_DEEPEST = 40
_FUNCTIONS = ("exp", "log", "sqrt", "abs", "sin", "cos", "min", "max")
_NAMES = ("x", "pi", "e")
_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|[A-Za-z_]\w*|\*\*|\S", re.ASCII)
# Signs that arrive with a formula pasted from a document.
_TYPOGRAPHY = str.maketrans({"−": "-", "×": "*", "·": "*", "\N{NO-BREAK SPACE}": " "})


class Operation(NamedTuple):
    """A number or name (no operands), or an operator or function applied to the latest results."""

    symbol: str
    operands: int


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = [(match[0], match.start()) for match in _TOKEN.finditer(text)] + [("", len(text))]
        self._next = 0
        self._depth = 0
        self.operations: list[Operation] = []

    def _fail(self, wanted: str) -> NoReturn:
        token, place = self._tokens[self._next]
        found = f"{shown(token)} at character {place + 1}" if token else "its end"
        raise InvalidInput(f"pdf has {found} where {wanted} should be.", "/pdf")

    def _take(self, *symbols: str) -> str | None:
        token = self._tokens[self._next][0]
        if token not in symbols:
            return None
        self._next += 1
        return token

    def expect(self, symbol: str, wanted: str) -> None:
        if self._take(symbol) is None:
            self._fail(wanted)

    def expression(self) -> None:
        self._product()
        while symbol := self._take("+", "-"):
            self._product()
            self.operations.append(Operation(symbol, 2))

    def _product(self) -> None:
        self._signed()
        while symbol := self._take("*", "/"):
            self._signed()
            self.operations.append(Operation(symbol, 2))

    def _signed(self) -> None:
        """As in mathematics, -x^2 is -(x^2), and 2^3^2 is 2^(3^2)."""
        self._depth += 1
        if self._depth > _DEEPEST:
            raise InvalidInput(f"pdf is nested more than {_DEEPEST} deep. Simplify it.", "/pdf")
        if sign := self._take("+", "-"):
            self._signed()
            self.operations += [Operation("negate", 1)] if sign == "-" else []
        else:
            self._atom()
            if self._take("^", "**"):
                start = len(self.operations)
                self._signed()
                varies = Operation("x", 0) in self.operations[start:]
                self.operations.append(Operation("^" if varies else "^constant", 2))
        self._depth -= 1

    def _atom(self) -> None:
        token = self._tokens[self._next][0]
        if self._take("("):
            self.expression()
            self.expect(")", "an operator or ')'")
        elif self._take(*_FUNCTIONS):
            self._call(token)
        elif token in _NAMES or re.match(r"\.?[0-9]", token):
            self._next += 1
            self.operations.append(Operation(token, 0))
        elif token.isidentifier():
            raise InvalidInput("In pdf: " + unknown("name", token, _NAMES + _FUNCTIONS), "/pdf")
        else:
            self._fail("a number, a name or '('")

    def _call(self, function: str) -> None:
        self.expect("(", f"the '(' of {function}")
        self.expression()
        if function in ("min", "max"):
            self.expect(",", f"the ',' before the second argument of {function}")
            while True:
                self.expression()
                self.operations.append(Operation(function, 2))
                if not self._take(","):
                    break
        else:
            self.operations.append(Operation(function, 1))
        self.expect(")", "an operator or ')'")


def parse_formula(text: str) -> list[Operation]:
    parser = _Parser(text.translate(_TYPOGRAPHY))
    parser.expression()
    parser.expect("", "an operator such as * (and a decimal point, not a comma, in a number)")
    return parser.operations
