"""Reading the mathematics of a label, in TeX's notation, into a tree.

Only the commands in `symbols` are known. Every output is made from the tree and never from what
was typed, so a label cannot run a TeX command.
"""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from storyplan.render.text import symbols
from storyplan.render.text.symbols import Kind

_TOKENS = re.compile(r"\\[A-Za-z]+|\\?.", re.DOTALL)
_DEEPEST = 24  # far beyond any label, and well within the stacks of Python and TeX


class FormulaError(ValueError):
    """What is wrong with a formula, in a few words."""


@dataclass(frozen=True)
class Symbol:
    """A character as it is shown, and what TeX calls it."""

    char: str
    tex: str
    kind: Kind = "ordinary"


@dataclass(frozen=True)
class Words:
    """Upright text: the name of a function if `kind` is "operator"."""

    text: str
    kind: Kind = "ordinary"


@dataclass(frozen=True)
class Space:
    command: str


@dataclass(frozen=True)
class Compound:
    """An alphabet, an accent, "frac", "binom" or "sqrt" with its arguments; or "" for braces."""

    command: str
    arguments: tuple[Formula, ...]


@dataclass(frozen=True)
class Scripted:
    base: Node
    below: Formula | None = None
    above: Formula | None = None
    primes: int = 0


Node = Symbol | Words | Space | Compound | Scripted
Formula = tuple[Node, ...]
_NOTHING = Compound("", ((),))


@lru_cache(maxsize=4096)
def parse(source: str) -> Formula:
    """The tree of what stands between two dollars. Raises `FormulaError`."""
    return _FormulaParser(source).row(until="")


class _FormulaParser:
    def __init__(self, source: str) -> None:
        self._tokens = _TOKENS.findall(source)[::-1]
        self._depth = 0

    def row(self, until: str) -> Formula:
        nodes: list[Node] = []
        while (token := self._next()) != until:
            if not token:
                raise FormulaError(f"a {until} is missing")
            if token in ("_", "^", "'"):
                nodes.append(self._script(nodes.pop() if nodes else _NOTHING, token))
            else:
                nodes += self._nodes(token)
        return tuple(nodes)

    def _next(self) -> str:
        token = self._peek()
        return self._tokens.pop() if token else ""

    def _peek(self) -> str:
        while self._tokens and self._tokens[-1].isspace():
            self._tokens.pop()
        return self._tokens[-1] if self._tokens else ""

    def _argument(self, of: str) -> Formula:
        token = self._next()
        if token in ("", "}", "_", "^", "'"):
            raise FormulaError(f"{of} needs something after it")
        nodes = self._nodes(token)
        return nodes[0].arguments[0] if token == "{" and isinstance(nodes[0], Compound) else nodes

    def _script(self, base: Node, token: str) -> Scripted:
        node = base if isinstance(base, Scripted) else Scripted(base)
        if token == "'":
            return replace(node, primes=node.primes + 1)
        if (node.below if token == "_" else node.above) is not None:
            raise FormulaError(f"two {token} in a row need braces")
        script = self._argument(token)
        if token == "_":
            return replace(node, below=script)
        if script and all(isinstance(part, Symbol) and part.char == "′" for part in script):
            return replace(node, primes=node.primes + len(script))
        return replace(node, above=script)

    def _nodes(self, token: str) -> Formula:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise FormulaError("it is nested too deeply")
        if token == "{":
            nodes: Formula = (Compound("", (self.row(until="}"),)),)
        elif token.startswith("\\"):
            nodes = self._command(symbols.SYNONYMS.get(token[1:], token[1:]))
        else:
            nodes = (_character(token),)
        self._depth -= 1
        return nodes

    def _command(self, name: str) -> Formula:
        command = f"\\{name}"
        if name in symbols.SYMBOLS:
            return (_symbol(name),)
        if name in symbols.FUNCTIONS:
            return (Words(name, "binary" if name == "mod" else "operator"),)
        if name in symbols.SPACES:
            return (Space(name),)
        if name in symbols.SIZES:
            if name in ("left", "right") and self._peek() == ".":
                self._next()
            return ()
        if name in ("text", "operatorname"):
            return (Words(self._words(command), "ordinary" if name == "text" else "operator"),)
        if name == "not":
            return (self._negated(),)
        if name in ("frac", "binom"):
            return (Compound(name, (self._argument(command), self._argument(command))),)
        if name == "sqrt" and self._peek() == "[":
            self._next()
            index = self.row(until="]")
            return (Compound(name, (self._argument(command), index)),)
        if name == "sqrt" or name in symbols.ALPHABETS or name in symbols.ACCENTS:
            return (Compound(name, (self._argument(command),)),)
        raise FormulaError(f"{command} is not known")

    def _words(self, command: str) -> str:
        if self._next() != "{":
            raise FormulaError(f"{command} needs braces")
        text, depth = "", 1
        while self._tokens:
            token = self._tokens.pop()
            depth += (token == "{") - (token == "}")
            if not depth:
                return text
            if len(token) > 1 and token[1].isalpha():
                raise FormulaError(f"{token} is not known inside {command}")
            text += "" if token in "{}" else " " if token in ("~", "\\,") else token[-1]
        raise FormulaError("a } is missing")

    def _negated(self) -> Symbol:
        match self._argument("\\not"):
            case (Symbol(char, tex, kind),):
                return Symbol(
                    unicodedata.normalize("NFC", char + "\u0338"),
                    "\\not" + " " * tex.isalpha() + tex,
                    kind,
                )
        raise FormulaError("\\not needs one symbol after it")


def _symbol(name: str) -> Symbol:
    char, kind = symbols.SYMBOLS[name]
    return Symbol(char, f"\\{name}", kind)


def _character(char: str) -> Node:
    if char.isascii() and char.isalnum():
        return Symbol(char, char)
    if (key := char.replace("−", "-")) in symbols.CHARACTERS:
        shown, kind = symbols.CHARACTERS[key]
        return Symbol(shown, key, kind)
    if char == "}":
        raise FormulaError("a { is missing")
    if char == "~":
        return Space(" ")
    return _symbol(symbols.COMMANDS[char]) if char in symbols.COMMANDS else Words(char)


def kind_of(node: Node) -> Kind:
    if isinstance(node, Scripted):
        return kind_of(node.base)
    return node.kind if isinstance(node, Symbol | Words) else "ordinary"


def gaps(formula: Formula) -> list[int]:
    """The space before each node in 1/18 em, after the table in chapter 18 of The TeXbook."""
    kinds = [kind_of(node) for node in formula]
    for i, kind in enumerate(kinds):  # a sign with nothing on one side is no binary operation
        before = kinds[i - 1] if i else "opening"
        after = kinds[i + 1] if i + 1 < len(kinds) else "closing"
        if kind == "binary" and (
            before not in ("ordinary", "closing") or after in ("relation", "closing", "punctuation")
        ):
            kinds[i] = "ordinary"
    return [_gap(kinds[i - 1], kind) if i else 0 for i, kind in enumerate(kinds)]


def _gap(left: Kind, right: Kind) -> int:
    if left == "opening" or right in ("closing", "punctuation"):
        return 0
    if "relation" in (left, right):
        return 0 if left == right else 5
    if "binary" in (left, right):
        return 4
    if left == "punctuation" or right == "operator" or (left, right) == ("operator", "ordinary"):
        return 3
    return 0


_LETTERS = {
    "mathcal": ("SCRIPT", "SCRIPT"),
    "mathbb": ("DOUBLE-STRUCK", "DOUBLE-STRUCK"),
    "mathfrak": ("FRAKTUR", "BLACK-LETTER"),
}


def styled(char: str, alphabet: str) -> tuple[str, bool, bool]:
    """The character that shows a symbol in an alphabet, and whether it is italic and bold."""
    if alphabet in _LETTERS and char.isascii() and char.isalpha():
        name = f"{'CAPITAL' if char.isupper() else 'SMALL'} {char.upper()}"
        usual, older = _LETTERS[alphabet]
        try:
            return unicodedata.lookup(f"MATHEMATICAL {usual} {name}"), False, False
        except KeyError:  # Unicode had this letter before it had the rest
            return unicodedata.lookup(f"{older} {name}"), False, False
    letter = (char.isascii() and char.isalpha()) or (char.islower() and char < "\u0400")
    return char, alphabet == "mathit" or (letter and not alphabet), alphabet == "mathbf"
