"""Bytes to text, by what the file itself marks."""

import codecs
import io
import re

from core.basics.errors import Refused
from core.basics.language import Phrase

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_ENCODING_BY_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_CODE_PAGE = re.compile(
    # Unused in Windows-1252, or rare inside a word; DOS and old Macs put umlauts there.
    rb"[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x84\x86\x8a\x94\x9a\x9f][a-z]"
    # Four accented letters in a row are a word in another script.
    rb"|[\xc0-\xff]{4}"
)


def as_text(stream: io.BufferedReader) -> io.TextIOWrapper:
    """Any line ending reads as a newline. Bytes that are not UTF-8 stay as lone surrogates."""
    return io.TextIOWrapper(stream, encoding=_encoding(stream.peek(4)[:4]), errors="surrogateescape")


def _encoding(head: bytes) -> str:
    for mark, encoding in _ENCODING_BY_MARK.items():
        if head.startswith(mark):
            return encoding
    match [byte == 0 for byte in head]:
        case [False, True, False, True]:
            return "utf-16-le"
        case [True, False, True, False]:
            return "utf-16-be"
    return "utf-8"


def decoded(content: bytes, encoding: str | None = None, lenient: bool = False) -> str:
    """Text that marks nothing and is not UTF-8 is Windows-1252, unless the user names its encoding."""
    marked = _encoding(content[:4])
    is_marked = marked != "utf-8" or content.startswith(codecs.BOM_UTF8)
    chosen = marked if is_marked or encoding is None else encoding
    try:
        return content.decode(chosen, "replace" if lenient else "strict").lstrip("\ufeff")
    except LookupError:
        raise Refused(
            Phrase(
                "--encoding: {encoding!r} is no encoding; try utf-8, windows-1252 or cp850", encoding=encoding
            )
        ) from None
    except UnicodeError:
        if is_marked or encoding is not None:
            raise Refused(
                Phrase("the file is not valid {upper}; save it as UTF-8", upper=chosen.upper())
            ) from None
    if re.search(rb"\xc3[\x84\x96\x9c\x9f\xa4\xb6\xbc]", content):
        raise Refused(Phrase("the file mixes UTF-8 with another encoding; save it as UTF-8"))
    if odd := _OTHER_CODE_PAGE.search(content):
        line = content.count(b"\n", 0, odd.start()) + 1
        raise Refused(
            Phrase("line {line} is neither UTF-8 nor Windows-1252; give --encoding, such as cp850", line=line)
        )
    return content.decode("cp1252")
