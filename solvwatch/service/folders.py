import tempfile
from pathlib import Path

from solvwatch.basics.errors import Failed


def writable_folder(path: Path) -> Path:
    """Made and tried at the start: the night of a breach is too late to find out."""
    try:
        path.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path).close()
    except (FileExistsError, NotADirectoryError) as error:
        raise Failed(f"cannot use {path} as a folder: a file is in the way") from error
    except OSError as error:
        raise Failed(f"cannot write to the folder {path}: {error.strerror}") from error
    return path.absolute()
