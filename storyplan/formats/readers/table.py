"""Edge lists."""

from storyplan.formats.builder import Builder
from storyplan.formats.reading import TableOptions
from storyplan.formats.text import lines


def read(text: str, options: TableOptions, format: str) -> tuple[Builder, str]:
    builder = Builder()
    for number, line in lines(text, ("#", "%")):
        cells = line.split("," if "," in line else None)
        if len(cells) > 1 and cells[0].lower() != "source":
            builder.edge(cells[0], cells[1], line=number)
    return builder, format
