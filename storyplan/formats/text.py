"""Bytes to text, in the one place where encodings and line ends are dealt with."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from storyplan.formats import source
from storyplan.formats.faults import Fault, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_XML_DECLARES = re.compile(rb"""\s*<\?xml[^>]{0,200}?encoding\s*=\s*["']([\w.:-]+)""")
_DOT_DECLARES = re.compile(rb"""\bcharset\s*=\s*"?([\w-]+)""")
_FENCED = re.compile(r"(\s*)```(?!mermaid)[\w-]*[ \t]*(\n.*\n)[ \t]*```\s*", re.S)
_BINARY = re.compile(rb"[\x01-\x08\x0e-\x19]")
_ALIASES = {"big-5": "big5", "iso-ir-100": "latin-1", "ansi": "cp1252", "x-mac-roman": "mac-roman"}
_SUPERSETS = {"iso8859-1": "cp1252", "shift_jis": "cp932", "gb2312": "gb18030", "euc_kr": "cp949"}


@dataclass(frozen=True)
class DecodedText:
    """Decoded text whose lines all end in a line feed. `notes` own up to a guess."""

    text: str
    encoding: str
    notes: tuple[str, ...] = ()


def read_text(path: str | Path, encoding: str | None = None) -> DecodedText:
    with source.opened(path) as stream:
        return decode(source.read_all(stream), encoding)


def decode(data: bytes, encoding: str | None = None) -> DecodedText:
    """Trust a byte-order mark, then the caller, then valid UTF-8, then the file's own word."""
    note = None
    if encoding and not _codec(encoding):
        raise Fault(f"--encoding {quoted(encoding)} is not a known encoding")
    if known := marked_encoding(data) or (encoding and _codec(encoding)) or wide_encoding(data):
        text = _strictly(data, known)
    elif (
        data.rstrip(b"\0").count(0) > max(2, len(data) // 100)
        or len(_BINARY.findall(data[:1000])) > 30
    ):
        raise Fault("not a text file, nor a graph in any format that storyplan reads")
    else:
        try:
            text, known = data.decode(), "utf-8"
        except UnicodeDecodeError as error:
            text, known, note = _legacy(data, error.start)
    # Joined files carry a mark at each join, fixed-width exports pad with NUL, DOS ends in Ctrl-Z.
    text = text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return DecodedText(text, known, (note,) if note else ())


def graph_text(data: bytes, encoding: str | None) -> DecodedText:
    """Decoded and composed, less the code fence that comes along from a README or a chat."""
    text = decode(data, encoding)
    if not text.text or text.text.isspace():
        raise Fault("is empty")
    fenced = _FENCED.fullmatch(text.text)
    fenced = None if fenced and "\n```" in fenced[2] else fenced
    return replace(text, text=composed(fenced[1] + fenced[2] if fenced else text.text))


def marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where its zero bytes fall."""
    start = data[:4096]
    zeros = [start[offset::4].count(0) / max(1, len(start[offset::4])) for offset in range(4)]
    if zeros[2] == zeros[3] == 1 and zeros[0] < 0.1:
        return "utf-32-le"
    if zeros[0] == zeros[1] == 1 and zeros[3] < 0.1:
        return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if max(even, odd) > 0.2 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _codec(name: str) -> str | None:
    try:
        name = codecs.lookup(_ALIASES.get(name.lower(), name)).name
        b"    ".decode(name, "replace")
    except (LookupError, ValueError):
        return None
    return name


def _strictly(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"not valid {encoding}: the file is damaged, or needs another --encoding"
        raise Fault(cause, line) from None


def _legacy(data: bytes, first_bad: int) -> tuple[str, str, str | None]:
    from storyplan.formats.code_pages import guess

    declaration = _XML_DECLARES.match(data) or _DOT_DECLARES.search(data)
    named = _codec(declaration[1].decode()) if declaration else None
    if named and not named.startswith(("utf", "ascii")):
        try:
            return data.decode(_SUPERSETS.get(named, named)), named, None
        except UnicodeError:
            return _strictly(data, named), named, None
    line = data.count(b"\n", 0, first_bad) + 1
    encoding, example = guess(data, line)
    note = (
        f"not UTF-8 (line {line}), so read as {encoding}, which gives {quoted(example)}; "
        "if that is wrong, give --encoding"
    )
    return data.decode(encoding), encoding, note


def lines(text: str, comments: tuple[str, ...] = ()) -> Iterator[tuple[int, str]]:
    """The numbered lines that hold something, trimmed."""
    for number, line in enumerate(raw_lines(text), 1):
        line = line.strip()
        if line and not line.startswith(comments):
            yield number, line


def raw_lines(text: str) -> Iterator[str]:
    """Every line, split a block at a time so that a long file is not held twice."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + source.HEAD)
        end = len(text) - text.endswith("\n") if end < 0 else end
        yield from text[start:end].split("\n")
        start = end + 1


def composed(text: str) -> str:
    """macOS stores é as e and an accent. Spelled either way, it is the same name."""
    return unicodedata.normalize("NFC", text)
