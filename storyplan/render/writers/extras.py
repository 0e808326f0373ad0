"""The outputs whose library is installed only on request."""

from importlib.util import find_spec

from storyplan.errors import InputError

# The module, the library's name and the extra that brings it.
_NEEDS = {
    ".pptx": ("pptx", "python-pptx", "slides"),
    "plot": ("matplotlib", "matplotlib", "plot"),
}


def require(output: str) -> None:
    """Refuse ".pptx" or "plot" if its library is missing."""
    module, library, extra = _NEEDS[output]
    if not find_spec(module):
        raise InputError(f"{output} needs {library}: pip install 'storyplan[{extra}]'")
