"""nauty's graph6, sparse6 and digraph6: one graph a line, streamed.

networkx decodes these a bit at a time, which costs more than planning a small graph does.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import chain, islice
from math import isqrt
from typing import IO, TYPE_CHECKING

from storyplan.formats import limits
from storyplan.formats.builder import Adjacency, Builder, assemble
from storyplan.formats.faults import Fault, quoted
from storyplan.formats.reading import Reading
from storyplan.formats.text import DecodedText, marked_encoding, wide_encoding

if TYPE_CHECKING:
    import networkx as nx

_HEADER = re.compile(rb">>(?:graph6|sparse6|digraph6)<<")
_NOT_DATA = re.compile(rb"[^?-~]")
_NOT_ZERO = re.compile(rb"[^?]")
_BITS = [format(max(byte - 63, 0) & 63, "06b") for byte in range(256)]
_ONES = [tuple(i for i, bit in enumerate(bits) if bit == "1") for bits in _BITS]
_BIT_COUNTS = bytes(map(len, _ONES))
_SMALL = 62
_LONGEST_LINE = 100_000_000
_MOST_BLANK_LINES = 1_000_000


def can_stream(head: bytes, format: str | None, expected: str | None) -> bool:
    """`format` is the user's word, and `expected` the extension's."""
    if format not in (None, "graph6", "sparse6"):
        return False
    if marked_encoding(head) not in (None, "utf-8") or wide_encoding(head):
        return False
    return bool(format and head) or (expected != "sif" and resembles(head))


def resembles(head: bytes) -> bool:
    """Are the first lines, or at least half of them, graphs of the right length?"""
    lines = head.removeprefix(codecs.BOM_UTF8).strip().splitlines()[:20]
    if not lines or any(_HEADER.match(line) for line in lines[:1]):
        return bool(lines)
    # Of a very long line we have only the start.
    if len(lines) == 1 and len(lines[0]) > 200 and lines[0].startswith((b"~", b":", b"&")):
        return not _NOT_DATA.search(lines[0], 1)
    whole = lines[:-1] if len(lines) > 1 and not head.endswith(b"\n") else lines
    return 2 * sum(_is_graph(line.strip()) for line in whole) >= len(whole)


def _is_graph(line: bytes) -> bool:
    try:
        _split(line)
    except Fault:
        return False
    return True


def read_stream(stream: IO[bytes], stem: str, look_ahead: bool = True) -> Iterator[Reading | Fault]:
    """A lone graph takes the file's name; one of many is named by its own short line.

    A pipe is not looked ahead in, so that each answer can come before the next graph does.
    """
    lines = _lines(stream)
    first = list(islice(lines, 2)) if look_ahead else []
    for count, (number, line) in enumerate(chain(first, lines), 1):
        name = line.decode("latin-1") if len(line) <= 64 else f"{stem}-{count}"
        try:
            yield _reading(line, stem if len(first) == 1 else name)
        except Fault as fault:
            yield Fault(fault.cause, number)


def _lines(stream: IO[bytes]) -> Iterator[tuple[int, bytes]]:
    number = last = 0
    while block := stream.readline(_LONGEST_LINE):
        if len(block) == _LONGEST_LINE:
            raise Fault(f"longer than the limit of {_LONGEST_LINE // 10**6} MB", number + 1)
        for line in block.splitlines():
            number += 1
            line = line.removeprefix(codecs.BOM_UTF8).strip(b" \t\x1a")
            if line.startswith(b">"):
                # nauty's own remarks, such as ">A geng", come along with 2>&1.
                line = line[match.end() :] if (match := _HEADER.match(line)) else b""
            if line and not line.startswith(b"#"):
                last = number
                yield number, line
            elif number - last > _MOST_BLANK_LINES:
                raise Fault(f"no graph in the last {_MOST_BLANK_LINES:,} lines", number)


def _split(line: bytes) -> tuple[str, int, bytes]:
    """The kind of line, its number of vertices, and the data after that."""
    kind = "sparse6" if line[:1] == b":" else "digraph6" if line[:1] == b"&" else "graph6"
    if line[:1] == b";":
        raise Fault("incremental sparse6 is not read: convert it with `copyg -s`")
    data = line if kind == "graph6" else line[1:]
    if bad := _NOT_DATA.search(data):
        raise Fault(f"{quoted(bad[0].decode('latin-1'))} cannot stand in {kind}")
    start, end = (0, 1) if data[:1] != b"~" else (1, 4) if data[1:2] != b"~" else (2, 8)
    if len(data) < end:
        raise Fault(f"the {kind} line is cut short")
    count = 0
    for byte in data[start:end]:
        count = count << 6 | byte - 63
    limits.check_vertices(count)
    if kind != "sparse6":
        due = ((count * count if kind == "digraph6" else count * (count - 1) // 2) + 5) // 6 + end
        if len(data) != due:
            raise Fault(f"{kind} for {count:,} vertices has {due:,} characters, not {len(data):,}")
    return kind, count, data[end:]


def _reading(line: bytes, name: str) -> Reading:
    kind, count, data = _split(line)
    if kind == "graph6" and count <= _SMALL:
        return Reading(partial(_small_graph, count, data), name, kind, "ascii")
    if 6 * len(data) > limits.EDGES:
        limits.check_edges(_edge_count(kind, count, data))
    builder = Builder(name)
    ids = builder.numbered(count, first=0)
    pairs = _sparse_pairs(count, data) if kind == "sparse6" else _dense_pairs(count, data, kind)
    directed = kind == "digraph6"
    builder.edges = [(ids[u], ids[v], directed, None) for u, v in pairs]
    return builder.reading(kind, DecodedText("", "ascii"))


def _edge_count(kind: str, count: int, data: bytes) -> int:
    """How many edges a long line holds, without building any; 0 if too few to matter."""
    if kind != "sparse6":
        counts = data.translate(_BIT_COUNTS)
        return sum(counts.count(ones) * ones for ones in range(1, 7))
    width = max(1, (count - 1).bit_length())
    if (items := 6 * len(data) // (width + 1)) <= limits.EDGES:
        return 0
    # Each item is an edge or moves on to a later vertex, and the last may be padding.
    if items - count - 6 > limits.EDGES:
        raise Fault(f"holds more edges than the limit of {limits.EDGES:,}")
    return sum(1 for _ in _sparse_pairs(count, data))


@lru_cache(maxsize=_SMALL + 1)
def _small_tables(count: int) -> tuple[list[str], list[tuple[str, str]]]:
    ids = [str(number) for number in range(count)]
    return ids, [(ids[u], ids[v]) for v in range(count) for u in range(v)]


def _small_graph(count: int, data: bytes) -> nx.Graph:
    ids, pairs = _small_tables(count)
    around: Adjacency = {vertex: {} for vertex in ids}
    for (u, v), bit in zip(pairs, "".join([_BITS[byte] for byte in data]), strict=False):
        if bit == "1":
            around[u][v] = around[v][u] = {}
    return assemble({vertex: {} for vertex in ids}, around)


def _dense_pairs(count: int, data: bytes, kind: str) -> Iterator[tuple[int, int]]:
    for match in _NOT_ZERO.finditer(data):
        for offset in _ONES[match[0][0]]:
            bit = 6 * match.start() + offset
            if kind == "digraph6":
                u, v = divmod(bit, count)
            else:
                v = (1 + isqrt(1 + 8 * bit)) // 2
                u = bit - v * (v - 1) // 2
            if u < count and v < count:
                yield u, v


def _sparse_pairs(count: int, data: bytes) -> Iterator[tuple[int, int]]:
    width = max(1, (count - 1).bit_length())
    mask = (1 << width) - 1
    v = held = bits = 0
    for byte in data:
        held = held << 6 | byte - 63
        bits += 6
        while bits > width:
            bits -= width + 1
            v += held >> bits + width
            u = held >> bits & mask
            held &= (1 << bits) - 1
            if u >= count or v >= count:
                return
            if u > v:
                v = u
            else:
                yield u, v
