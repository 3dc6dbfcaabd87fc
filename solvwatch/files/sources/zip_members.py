"""The files in a zip, each as a source of its own."""

import re

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.sources.source import ZIP, Source
from solvwatch.files.sources.zips import (
    MAX_MEMBERS,
    MAX_UNPACKED_BYTES,
    member_names,
    unpacked,
    unpacked_size,
)

_CLUTTER = re.compile(r"(?:^|/)(?:__MACOSX/|\.DS_Store$|Thumbs\.db$|desktop\.ini$|~\$)")

# What marks an office document, which is a zip too.
_PACKAGE = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}


def is_zip(source: Source) -> bool:
    """An office document is not one."""
    return source.head.startswith(ZIP) and not _PACKAGE & set(member_names(source.read()))


def zip_members(source: Source) -> list[Source]:
    """The files in an archive, each named `archive/member`."""
    return [
        Source(f"{source.name}/{name}", content, source.encoding)
        for name, content in unpacked(source.read()).items()
        if not _CLUTTER.search(name)
    ]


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
