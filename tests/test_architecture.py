"""Data flows one way: formats -> core -> render."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "storyplan"
SHARED = ("errors", "progress", "files", "parallel")
STORIES = ("core.story", "core.plan", "core.edge_story")
MAY_IMPORT = {
    "core": SHARED,
    "formats": (*SHARED, *STORIES, "core.options"),
    "render": (*SHARED, *STORIES, "core.constraints", "core.verify"),
    "families": (*SHARED, "core", "formats"),
}


def imports(path):
    """The modules of ours that a file imports anywhere, lazily too, named from the package."""
    folders = ("storyplan", *path.relative_to(PACKAGE).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            above = folders[: len(folders) + 1 - node.level] if node.level else ()
            module = ".".join(filter(None, (*above, node.module)))
            names = [f"{module}.{alias.name}" for alias in node.names]
        yield from (name.partition(".")[2] for name in names if name.startswith("storyplan."))


def within(module, parents):
    return any(f"{module}.".startswith(f"{parent}.") for parent in parents)


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_a_layer_imports_only_what_lies_before_it(layer):
    found = [(path, name) for path in (PACKAGE / layer).rglob("*.py") for name in imports(path)]
    assert found
    allowed = (layer, "__version__", *MAY_IMPORT[layer])
    assert [(path.name, name) for path, name in found if not within(name, allowed)] == []


def test_nothing_depends_on_the_command_line():
    others = [
        path for path in PACKAGE.rglob("*.py") if "cli" not in path.relative_to(PACKAGE).parts
    ]
    users = {path.name for path in others for name in imports(path) if within(name, ["cli"])}
    assert users == {"__main__.py"}


@pytest.mark.parametrize(
    "code",
    [
        "import storyplan; storyplan.Impossible",
        "from storyplan.cli import run; run(['draw', '-h'])",
    ],
)
def test_help_and_import_load_no_heavy_library(code):
    script = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()[-1]
    assert "storyplan" in loaded.split()
    assert not {"networkx", "numpy", "numba", "scipy", "PIL", "rich", "pydantic"} & set(
        loaded.split()
    )
