"""Two processor instructions on a 64-bit word, for compiled loops only."""

from collections.abc import Callable
from typing import Any, cast

from numba.core.types import boolean
from numba.extending import intrinsic


def _bit_count(_context: Any, word: Any) -> Any:
    return word(word), lambda _context, code, _signature, values: code.ctpop(values[0])


def _lowest_bit(_context: Any, word: Any) -> Any:
    return word(word), lambda context, code, _signature, values: code.cttz(
        values[0], context.get_constant(boolean, False)
    )


bit_count = cast(Callable[[int], int], intrinsic(_bit_count))
lowest_bit = cast(Callable[[int], int], intrinsic(_lowest_bit))  # its place, from 0
