"""Making any string fit to show."""

import re
import unicodedata

# Overrides and isolates of direction could turn the text around a label; the rest are invisible.
_DROPPED = re.compile("[\u00ad\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
BREAKS = re.compile("[\n\r\u2028\u2029]+")


def clean(text: str) -> str:
    """One line of plain text. A control character shows as the replacement character."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _CONTROLS.sub("\ufffd", _DROPPED.sub("", text)))
    return " ".join(text.split())


def clean_lines(text: str) -> tuple[str, ...]:
    """The lines that the text's author made, cleaned, without the empty ones."""
    return tuple(line for line in map(clean, BREAKS.split(text)) if line)
