"""Users' text, made fit for one line of a letter or a header."""

import unicodedata

_INVISIBLE = {"Cc", "Cf", "Cs"}  # controls, direction overrides and the like, lone surrogates


def one_line(text: str) -> str:
    visible = (char for char in text if char.isspace() or unicodedata.category(char) not in _INVISIBLE)
    return unicodedata.normalize("NFC", " ".join("".join(visible).split()))


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
