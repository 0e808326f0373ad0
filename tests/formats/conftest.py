import pytest

from storyplan.errors import InputError
from storyplan.formats import read_graph


@pytest.fixture
def file(tmp_path):
    """Write text or bytes, exactly as given, to a file of that name."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture
def read(file):
    return lambda name, content, **options: read_graph(file(name, content), **options)


@pytest.fixture
def edges(read):
    """The edges read, as sorted strings: `a>b` for an arc, `a-b` with its ends sorted otherwise."""

    def spell(name, content, **options):
        graph = read(name, content, **options).graph
        return sorted(
            f"{u}>{v}" if graph.is_directed() and way != "none" else "-".join(sorted((u, v)))
            for u, v, way in graph.edges(data="dir")
        )

    return spell


@pytest.fixture
def refusal(read):
    """The message for a bad file, after its name. It must be one printable line."""

    def message(name, content, **options):
        with pytest.raises(InputError) as error:
            read(name, content, **options)
        assert str(error.value).isprintable()
        assert f"{name}: " in str(error.value)
        return str(error.value).partition(f"{name}: ")[2]

    return message
