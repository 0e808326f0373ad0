"""What is wrong with a file. Readers know the line and the cause; the file's name is added once."""

from collections.abc import Iterator
from contextlib import contextmanager

from storyplan.errors import InputError


class Fault(Exception):
    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.line = line

    def in_file(self, name: str, unit: str = "line") -> InputError:
        place = f"{unit} {self.line}: " if self.line else ""
        return InputError(printable(f"{name}: {place}{self.cause}"))


@contextmanager
def blaming(name: str, unit: str = "line") -> Iterator[None]:
    """Turn a fault inside the block into an InputError that names the file."""
    try:
        yield
    except Fault as fault:
        raise fault.in_file(name, unit) from None
    except MemoryError:
        raise Fault("too large for this machine's memory").in_file(name) from None


@contextmanager
def at_line(line: int | None) -> Iterator[None]:
    """Give this line to a fault inside the block that has none."""
    try:
        yield
    except Fault as fault:
        fault.line = fault.line or line
        raise


def printable(text: str) -> str:
    """The text on one line, with nothing in it that a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def quoted(value: object, most: int = 40) -> str:
    """A piece of the file, short enough for a message."""
    text = str(value)
    return f"'{printable(text[:most])}{'...' if len(text) > most else ''}'"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1
