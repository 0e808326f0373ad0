"""How much a file may ask of us. Each limit is far above real use and listed in the manual."""

from storyplan.formats.faults import Fault

BYTES = 500_000_000
VERTICES = 2_000_000
EDGES = 10_000_000
CELLS = 50_000_000
NESTING = 100
LABEL = 10_000
COORDINATE = 10**15


def check_bytes(count: int) -> None:
    if count > BYTES:
        raise Fault(f"holds more than the limit of {BYTES // 10**6:,} MB, counted unpacked")


def check_vertices(count: int, line: int | None = None) -> None:
    if count > VERTICES:
        raise Fault(f"{count:,} vertices are more than the limit of {VERTICES:,}", line)


def check_edges(count: int, line: int | None = None) -> None:
    if count > EDGES:
        raise Fault(f"{count:,} edges are more than the limit of {EDGES:,}", line)


def check_nesting(depth: int, line: int | None = None) -> None:
    if depth > NESTING:
        raise Fault(f"nested deeper than the limit of {NESTING} levels", line)


def check_label(text: str, line: int | None = None) -> None:
    if len(text) > LABEL:
        raise Fault(
            f"an id or label of {len(text):,} characters is longer than the limit of {LABEL:,}",
            line,
        )


def check_cells(count: int) -> None:
    if count > CELLS:
        raise Fault(f"the table has more than the limit of {CELLS:,} cells")
