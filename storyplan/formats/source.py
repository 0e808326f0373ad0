"""A file or standard input as a stream of bytes, unpacked and held to the size limit."""

from __future__ import annotations

import bz2
import gzip
import io
import lzma
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from pathlib import Path
from typing import IO, Any, TypeVar, cast

from storyplan.errors import InputError
from storyplan.formats import limits
from storyplan.formats.faults import Fault, blaming

Item = TypeVar("Item")

HEAD = 1 << 16
_CHUNK = 1 << 20
_PACKINGS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"\xfd7zXZ\x00": lzma.open}
_PACKINGS |= {b"BZh%d1AY" % level: bz2.open for level in range(1, 10)}
_PACKED_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz")


def display_name(source: str | Path) -> str:
    return "standard input" if str(source) == "-" else str(source)


def inner_path(source: str | Path) -> Path:
    """The name of the file once unpacked."""
    path = Path("stdin" if str(source) == "-" else source)
    return Path(path.stem) if path.suffix.lower() in _PACKED_SUFFIXES else path


@contextmanager
def opened(source: str | Path) -> Iterator[IO[bytes]]:
    """The unpacked bytes of a path, or of standard input for `-`."""
    try:
        with ExitStack() as stack:
            stream = _stdin() if str(source) == "-" else stack.enter_context(_open(Path(source)))
            # Twice, since a browser may compress a download that was compressed already.
            for _ in range(2):
                start = head(stream)
                for magic, unpack in _PACKINGS.items():
                    if start.startswith(magic):
                        stream = stack.enter_context(unpack(stream))
            yield stream
    except (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile):
        raise Fault("the compressed data is damaged or cut short") from None
    except OSError as error:
        raise Fault(f"cannot read: {error.strerror or error}") from None


def _open(path: Path) -> IO[bytes]:
    if "\0" in str(path):
        raise Fault("cannot read: not a file name")
    return path.open("rb", buffering=HEAD)


def _stdin() -> IO[bytes]:
    if sys.stdin is None:
        raise Fault("cannot read: it is closed")
    return getattr(sys.stdin, "buffer", None) or io.BytesIO(sys.stdin.read().encode())


def head(stream: IO[bytes]) -> bytes:
    """The first bytes, left unread. On a pipe it waits only for the first that come."""
    if hasattr(stream, "peek"):
        return bytes(stream.peek(HEAD)[:HEAD])
    start = stream.tell()
    data = stream.read(HEAD)
    stream.seek(start)
    return data


def read_all(stream: IO[bytes]) -> bytes:
    """Everything in the stream. A large one waits in a scratch file until its size is known."""
    from tempfile import SpooledTemporaryFile

    with SpooledTemporaryFile(max_size=64 * _CHUNK) as spool:
        while chunk := stream.read(_CHUNK):
            spool.write(chunk)
            limits.check_bytes(spool.tell())
        spool.seek(0)
        return spool.read()


def read_line(stream: IO[bytes]) -> bytes:
    """The next line, held to the size limit."""
    line = stream.readline(limits.BYTES + 1)
    limits.check_bytes(len(line))
    return line


def stdin_head() -> bytes:
    return head(_stdin())


def only(items: Iterator[Item | InputError], path: str | Path, pick: int | None, noun: str) -> Item:
    """The one item that a file holds, or item number `pick`, from 1."""
    with blaming(display_name(path)):
        if pick is not None and not 1 <= pick < 2**62:
            raise Fault(f"--graph counts from 1, so it cannot be {pick}")
        found = list(islice(items, pick - 1, pick) if pick else islice(items, 2))
        if not found:
            raise Fault(f"has no {noun} number {pick}" if pick else f"holds no {noun}")
        for item in found:
            if isinstance(item, InputError):
                raise item
        if len(found) > 1:
            raise Fault(f"holds several {noun}s: pick one with --graph N, counting from 1")
        return cast(Item, found[0])
