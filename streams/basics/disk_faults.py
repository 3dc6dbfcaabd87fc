"""A full disk and a damaged append-only file, named with the way on."""

import errno
import re
import shlex
import shutil
from pathlib import Path

from core.basics.language import Phrase

# Redis takes back a write that did not fit, so a little is free again afterwards.
_NEARLY_NOTHING = 4 * 2**20
_NO_ROOM = re.compile("No space left on device|Disk quota exceeded|Short write while writing to the AOF")
_DAMAGE = re.compile(
    "Bad file format reading|Unexpected end of file reading|Unknown command .* reading the append only file"
    "|AOF manifest|The AOF file .* doesn't exist|append log file .* doesn't exist|-check-aof"
    "|Error reading the RDB|RDB CRC error|Wrong RDB checksum|Internal error in RDB"
    "|Unrecoverable error reading|truncated file is not the last"
)


def is_full(folder: Path) -> bool:
    existing = next(path for path in (folder.absolute(), *folder.absolute().parents) if path.exists())
    disk = shutil.disk_usage(existing)
    return disk.free < _NEARLY_NOTHING and disk.total > 0


def lacks_room(error: BaseException) -> bool:
    return getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT) or bool(_NO_ROOM.search(str(error)))


def advice(directory: Path, output: str) -> Phrase | None:
    """Why the embedded store in `directory` ended or did not start, given what it wrote to its log."""
    data_dir = directory.absolute().parent
    if _NO_ROOM.search(output) or is_full(directory):
        return Phrase(
            "the disk of {folder} is full. Make room on it, without deleting anything in that folder, and "
            "start again; what was confirmed is kept",
            folder=data_dir,
        )
    if not _DAMAGE.search(output):
        return None
    if not any((data_dir / "archive").glob("*/*.jsonl")):
        return Phrase(
            "the files in {folder} are damaged, and there is no archive beside them. Restore a backup, or "
            "move that folder away, start again and send the events again",
            folder=directory,
        )
    return Phrase(
        "the files in {folder} are damaged. Run `solvwatch rebuild --set-aside --data-dir {data_dir}`, which "
        "keeps them and fills a new store from the archive, and start again",
        folder=directory,
        data_dir=shlex.quote(str(data_dir)),
    )
