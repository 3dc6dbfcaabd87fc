"""Zip archives, unpacked in memory and within limits."""

import io
import lzma
import re
import zipfile
import zlib

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.source import Source

MAX_UNPACKED_BYTES = 128 * 2**20
MAX_MEMBERS = 1000

_CLUTTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.DS_Store$|Thumbs\.db$|desktop\.ini$|~\$)")
# What marks an office document, which is a zip too.
_PACKAGE = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}


def is_zip(source: Source) -> bool:
    """An office document is not one."""
    return source.head.startswith(b"PK\x03\x04") and not _PACKAGE & set(member_names(source.read()))


def zip_members(source: Source) -> list[Source]:
    """The files in an archive, each named `archive/member`."""
    return [
        Source(f"{source.name}/{name}", content, source.encoding)
        for name, content in unpacked(source.read()).items()
        if not _CLUTTER.search(name)
    ]


def member_names(content: bytes) -> list[str]:
    """Empty for what is no sound archive."""
    return [member.filename for member in _directory(content)]


def unpacked_size(content: bytes) -> int:
    return sum(member.file_size for member in _directory(content))


def _directory(content: bytes) -> list[zipfile.ZipInfo]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return archive.infolist()
    except (zipfile.BadZipFile, RuntimeError, ValueError):
        return []


def files_in(archive: Source) -> list[Source]:
    """The members, and those of archives inside it. Together they keep to the limits of one archive."""
    files, waiting, size, count = [], [archive], 0, 0
    while waiting:
        source = waiting.pop()
        size, count = size + unpacked_size(source.read()), count + 1
        if size > MAX_UNPACKED_BYTES or count > MAX_MEMBERS + 1:
            raise Refused(
                Phrase(
                    "unpacked, the file is larger than {max_unpacked_bytes} MiB or holds more than "
                    "{max_members:,} files",
                    max_unpacked_bytes=MAX_UNPACKED_BYTES >> 20,
                    max_members=MAX_MEMBERS,
                )
            )
        if is_zip(source):
            waiting += reversed(zip_members(source))
        else:
            files.append(source)
    return files


def unpacked(content: bytes) -> dict[str, bytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
            if len(members) > MAX_MEMBERS:
                raise Refused(
                    Phrase("the archive holds more than {max_members:,} files", max_members=MAX_MEMBERS)
                )
            if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
                raise Refused(
                    Phrase(
                        "unpacked, the file is larger than {max_unpacked_bytes} MiB",
                        max_unpacked_bytes=MAX_UNPACKED_BYTES >> 20,
                    )
                )
            if len({member.filename for member in members}) < len(members):
                raise Refused(Phrase("the archive holds two files of one name"))
            return {member.filename: _content(archive, member) for member in members}
    except Refused:
        raise
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, RuntimeError, ValueError) as error:
        raise Refused(Phrase("the archive is damaged or encrypted: {error}", error=error)) from None


def _content(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # Only these two are unpacked step by step, so that a false size cannot fill the memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Refused(Phrase("the archive uses a compression other than Deflate; pack it as an ordinary zip"))
    with archive.open(member) as stream:
        return stream.read(member.file_size + 1)
