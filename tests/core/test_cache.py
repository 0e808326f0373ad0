"""Compiled code is kept in a folder that is named by all the source that it depends on."""

import os
import tempfile
from pathlib import Path

import pytest

from storyplan.core import compiled

MODULES = {
    "loop.py": "from storyplan.core.steps import (\n    first,\n    second,\n)\n",
    "steps/__init__.py": "",
    "steps/first.py": "from storyplan.core import loop\n",
    "steps/second.py": "from storyplan.core.sizes import SIZE\n",
    "sizes.py": "SIZE = 1\n",
    "other.py": "",
}


@pytest.fixture
def core(tmp_path, monkeypatch):
    for name, text in MODULES.items():
        (tmp_path / "core" / name).parent.mkdir(exist_ok=True)
        (tmp_path / "core" / name).write_text(text)
    monkeypatch.setattr(compiled, "_CORE", tmp_path / "core")
    monkeypatch.setattr(compiled, "_read", compiled._read.__wrapped__)
    return tmp_path / "core"


@pytest.mark.parametrize("name", MODULES)
def test_the_digest_changes_with_each_module_that_is_imported_and_no_other(core, name):
    before = compiled.source_digest(core / "loop.py")
    (core / name).write_text(MODULES[name] + "# changed\n")
    assert (compiled.source_digest(core / "loop.py") == before) == (name == "other.py")


def test_a_compiled_function_is_kept_under_its_digest():
    from storyplan.core.edges import colouring

    folder = compiled._cache_folder() / compiled.source_digest(Path(colouring.__file__))
    assert Path(colouring.colour.stats.cache_path).is_relative_to(folder)


def test_the_core_imports_itself_only_in_the_way_that_the_digest_follows():
    sources = [path.read_text("utf-8") for path in compiled._CORE.rglob("*.py")]
    lines = [line for source in sources for line in source.splitlines()]
    assert lines
    assert [line for line in lines if line.startswith(("from .", "import storyplan"))] == []


@pytest.mark.skipif(os.name != "posix", reason="needs owners and modes")
def test_each_folder_that_cannot_be_made_gives_way_to_the_next(core, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "chosen"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(tempfile, "gettempdir", lambda: str(tmp_path))
    shared = tmp_path / f"storyplan-{os.getuid()}"
    find = compiled._cache_folder.__wrapped__
    for folder in ("chosen/storyplan", "core/__pycache__/compiled", "home/storyplan"):
        assert find() == tmp_path / folder
        (tmp_path / folder).rmdir()
        (tmp_path / folder).touch()
    assert find() == shared
    shared.chmod(0o777)  # others could now put code there
    assert find() is None
