"""One-token changes to a C source, in all that comes before `int main`.

The source declares one variable at a time and puts braces round every block.
"""
import difflib
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass

TOKEN = re.compile(r"//.*|#.*|(?:int|double)\b\*?|\d+\.?\d*(?:e-?\d+)?|\w+"
                   r"|\+\+|--|&&|\|\||[-+<>=!]=|\S")
TYPES = {"int", "double", "double*"}
SWAPS = {
    "+": ["-"], "-": ["+"], "*": ["/", "+"], "/": ["*"], "+=": ["-=", "="], "-=": ["+=", "="],
    "<": ["<="], "<=": ["<"], ">": [">=", "<"], ">=": [">"], "==": ["!="], "&&": ["||"],
    "||": ["&&"], "sin": ["cos"], "cos": ["sin"], "fmax": ["fmin"], "fabs": [""],
    "M_PI": ["3.14", "3.1416"],
}
CONSTANT_FACTORS = [2, 0.5, 1.01, 0.999]


@dataclass(frozen=True)
class Mutant:
    original: str
    start: int
    end: int
    replacement: str

    def source(self) -> str:
        return self.original[:self.start] + self.replacement + self.original[self.end:]

    def diff(self, name: str) -> str:
        return "".join(difflib.unified_diff(self.original.splitlines(True),
                                            self.source().splitlines(True), name, name, n=0))


def replacements(token: str, visible: dict[str, str]) -> list[str]:
    """What may stand for a token, given the type of each variable in scope."""
    if token in visible:
        return [name for name, kind in visible.items() if kind == visible[token] and name != token]
    if token.isdigit():
        return [str(value) for value in (int(token) + 1, int(token) - 1) if value >= 0]
    if token[0].isdigit():
        return [repr(float(f"{float(token) * factor:.12g}")) for factor in CONSTANT_FACTORS]
    return SWAPS.get(token, [])


def sites(source: str) -> Iterator[list[Mutant]]:
    """The mutants of each token in turn."""
    tokens = list(TOKEN.finditer(source[:source.index("int main")]))
    scopes: list[dict[str, str]] = [{}]
    header: dict[str, str] = {}  # parameters and loop counters, which belong to the next block
    declared: dict[str, str] = {}  # in scope once its statement ends
    parentheses = 0
    for before, match, after in zip(tokens, tokens[1:], tokens[2:]):
        token = match[0]
        parentheses += (token == "(") - (token == ")")
        if token == "{":
            scopes.append(header | declared)
            header, declared = {}, {}
        elif token == "}":
            scopes.pop()
        elif token == ";":
            (header if parentheses else scopes[-1]).update(declared)
            declared = {}
        elif before[0] in TYPES:
            if after[0] != "(":
                declared[token] = before[0]
        else:
            visible = {name: kind for scope in [*scopes, header] for name, kind in scope.items()}
            yield [Mutant(source, *match.span(), new) for new in replacements(token, visible)]


def shuffled_mutants(source: str, seed: str) -> list[Mutant]:
    """Every mutant once. Each token is as likely to come first, however many mutants it has."""
    draw = random.Random(seed)
    keyed = [(draw.random() ** len(site), mutant) for site in sites(source) for mutant in site]
    return [mutant for _, mutant in sorted(keyed, key=lambda pair: -pair[0])]
