"""The plain text of labels that files hold as HTML."""

import html
import re

_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,30});")
_LINE_END = re.compile(r"<(?:br|/tr|/p|/div|/li|hr)\b[^<>]*>", re.I)
_CELL_END = re.compile(r"</t[dh]\s*>", re.I)
_TAG = re.compile(r"<[^<>]*>")


def unescape(text: str) -> str:
    """Resolve whole entities only: in `R&D` or `cut&copy` the ampersand is just text."""
    return _ENTITY.sub(lambda match: html.unescape(match[0]), text) if "&" in text else text


def html_text(markup: str) -> str:
    text = _LINE_END.sub("\n", " ".join(markup.split()))
    text = _TAG.sub("", _CELL_END.sub(" ", text))
    return tidy(unescape(re.sub(" +", " ", text)))


def tidy(label: str) -> str:
    """Without blank lines, and spaces at the ends of lines."""
    return "\n".join(filter(None, map(str.strip, label.split("\n"))))


def label_text(label: str) -> str:
    """A label of yEd, which is markup when it starts with `<html>`."""
    return html_text(label) if label.lstrip()[:6].lower() == "<html>" else tidy(label)
