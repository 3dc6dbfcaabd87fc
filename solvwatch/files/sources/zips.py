"""Zip archives, unpacked in memory and within limits."""

import io
import lzma
import zipfile
import zlib

from core.basics.errors import Refused
from core.basics.language import Phrase

MAX_UNPACKED_BYTES = 128 * 2**20
MAX_MEMBERS = 1000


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
